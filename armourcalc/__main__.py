"""`python -m armourcalc`."""

from armourcalc.cli import main

if __name__ == "__main__":
    main()
