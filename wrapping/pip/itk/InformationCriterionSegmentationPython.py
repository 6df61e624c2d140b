"""Where itk looks for the module's classes. It executes this file twice, so they are made elsewhere."""

from itk_icseg.templates import MEMBERS

swig: dict[str, object] = {}
globals().update(MEMBERS)
