"""One cable, or a batch of its designs, solved by one model."""
