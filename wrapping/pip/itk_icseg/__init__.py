"""What puts InformationCriterionSegmentation into pip's itk. Use it through `import itk`."""
