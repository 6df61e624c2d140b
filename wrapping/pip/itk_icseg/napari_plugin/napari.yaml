name: itk-informationcriterionsegmentation
display_name: Information Criterion Segmentation
categories: [Segmentation]
contributions:
  commands:
    - id: itk-informationcriterionsegmentation.segment
      title: Find regions, objects or classes, or grow seeds
      python_name: itk_icseg.napari_plugin.widget:SegmentationWidget
  widgets:
    - command: itk-informationcriterionsegmentation.segment
      display_name: Segment
