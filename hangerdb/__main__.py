"""`python -m hangerdb`."""

from hangerdb.cli.main import main

if __name__ == "__main__":
    main()
