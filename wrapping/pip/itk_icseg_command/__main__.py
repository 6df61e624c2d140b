"""Prints the folder to give to 3D Slicer, whose own Python settings would break a launcher."""

from itk_icseg_command import required_program

print(required_program("icseg-slicer").resolve().parent)
