"""The tables of the cable file. Each module declares its keys, and reads them into the design."""
