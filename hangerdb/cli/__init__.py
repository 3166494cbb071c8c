"""The command line. Each module here is one command: a thin `command` function on the API of the same name."""
