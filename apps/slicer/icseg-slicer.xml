<?xml version="1.0" encoding="utf-8"?>
<executable>
  <category>Segmentation</category>
  <title>Information Criterion Segmentation</title>
  <description>Choose a scan, place a box around an organ or a tumour, or a point in it, and press Apply. You get its labels and a table with its volume. It can also count particles, sort tissues, or outline everything in a scan.</description>
  <version>@PROJECT_VERSION@</version>
  <license>Apache-2.0</license>
  <parameters>
    <label>Scan and result</label>
    <description>What to work on, and where the result goes</description>
    <image type="scalar">
      <name>inputVolume</name>
      <longflag>inputVolume</longflag>
      <label>Scan</label>
      <description>The scan to segment</description>
      <channel>input</channel>
    </image>
    <string-enumeration>
      <name>find</name>
      <longflag>find</longflag>
      <label>Find</label>
      <description>box: the organ or tumour in a box. objects: everything that has an edge. particles: nuclei, pores or grains. seeds: what you have marked. classes: tissues. regions: areas of one grey level</description>
      <default>box</default>
      <element>box</element>
      <element>objects</element>
      <element>particles</element>
      <element>seeds</element>
      <element>classes</element>
      <element>regions</element>
    </string-enumeration>
    <image type="label">
      <name>outputVolume</name>
      <longflag>outputVolume</longflag>
      <label>Labels</label>
      <description>The result</description>
      <channel>output</channel>
    </image>
    <table fileExtensions=".csv">
      <name>measures</name>
      <longflag>measures</longflag>
      <label>Measures</label>
      <description>The volume, grey values and diameters of each label</description>
      <channel>output</channel>
    </table>
  </parameters>
  <parameters>
    <label>Box</label>
    <description>One organ or tumour</description>
    <region coordinateSystem="lps">
      <name>box</name>
      <longflag>box</longflag>
      <label>Box</label>
      <description>Draw it closely around the thing, in all three views. Or leave it unset, and place a point to add</description>
    </region>
    <boolean>
      <name>follow</name>
      <longflag>follow</longflag>
      <label>Follow through slices</label>
      <description>The thing may go on beyond the box's first and last slice</description>
      <default>false</default>
    </boolean>
    <point coordinateSystem="lps" multiple="true">
      <name>inside</name>
      <longflag>inside</longflag>
      <label>Points to add</label>
      <description>Place one in the middle of any part that is missing, and press Apply again</description>
    </point>
    <point coordinateSystem="lps" multiple="true">
      <name>outside</name>
      <longflag>outside</longflag>
      <label>Points to remove</label>
      <description>Place one in the middle of any part that does not belong</description>
    </point>
  </parameters>
  <parameters advanced="true">
    <label>Other inputs</label>
    <description>For the other things to find</description>
    <image type="label">
      <name>seeds</name>
      <longflag>seeds</longflag>
      <label>Seeds</label>
      <description>Strokes in each thing and in the background, exported to a label map</description>
      <channel>input</channel>
    </image>
    <image type="label">
      <name>mask</name>
      <longflag>mask</longflag>
      <label>Mask</label>
      <description>Only look where this is not 0</description>
      <channel>input</channel>
    </image>
    <integer>
      <name>classes</name>
      <longflag>classes</longflag>
      <label>Number of tissues</label>
      <description>For classes. 0 finds their number</description>
      <default>0</default>
    </integer>
    <boolean>
      <name>dark</name>
      <longflag>dark</longflag>
      <label>Dark particles</label>
      <description>The particles are darker than their background. With neither this nor the next, that is found</description>
      <default>false</default>
    </boolean>
    <boolean>
      <name>bright</name>
      <longflag>bright</longflag>
      <label>Bright particles</label>
      <description>The particles are brighter than their background</description>
      <default>false</default>
    </boolean>
  </parameters>
</executable>
