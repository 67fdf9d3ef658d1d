"""Read measurements from files and objects, in a module for each format or library."""
