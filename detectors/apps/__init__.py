"""How findings reach a writer: in files, on a page, in an editor and at the command line."""
