"""The engine's passes as Dask tasks."""
