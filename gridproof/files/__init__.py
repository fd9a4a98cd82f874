"""Reading and writing files and folders, so that none is lost or left half written."""
