name: itk-informationcriterionsegmentation
display_name: icseg
categories: [Segmentation, Measurement, IO]
contributions:
  commands:
    - id: itk-informationcriterionsegmentation.segment
      title: Segment an image
      python_name: itk_icseg.napari_plugin.widget:SegmentationWidget
    - id: itk-informationcriterionsegmentation.measure
      title: Measure labels
      python_name: itk_icseg.napari_plugin.measures:MeasuresWidget
    - id: itk-informationcriterionsegmentation.read
      title: Open a scan
      python_name: itk_icseg.napari_plugin.files:reader_for
    - id: itk-informationcriterionsegmentation.write
      title: Save labels that overlay the scan
      python_name: itk_icseg.napari_plugin.files:write_labels
    - id: itk-informationcriterionsegmentation.nuclei
      title: Generated nuclei
      python_name: itk_icseg.napari_plugin.samples:nuclei
  widgets:
    - command: itk-informationcriterionsegmentation.segment
      display_name: Segment
    - command: itk-informationcriterionsegmentation.measure
      display_name: Measure
  readers:
    - command: itk-informationcriterionsegmentation.read
      filename_patterns: ["*.nii", "*.nii.gz", "*.nrrd", "*.nhdr", "*.mha", "*.mhd"]
      accepts_directories: true
  writers:
    - command: itk-informationcriterionsegmentation.write
      layer_types: [labels]
      filename_extensions: [.nrrd, .nii, .nii.gz, .mha]
  sample_data:
    - command: itk-informationcriterionsegmentation.nuclei
      key: nuclei
      display_name: Generated nuclei
