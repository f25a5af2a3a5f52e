"""A book that is run a part at a time, in this process or on a Dask cluster. Each part holds whole borrowers."""
