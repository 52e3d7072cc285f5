"""Reading and writing files: keys, signatures, instances and users' code."""
