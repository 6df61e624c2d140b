"""The command icseg-zarr, which adds labels to an OME-Zarr image."""
