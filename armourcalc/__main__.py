"""`python -m armourcalc`."""

from armourcalc.cli import main

main()
