"""The cable file: from its text to a design. No code outside this package spells a key."""
