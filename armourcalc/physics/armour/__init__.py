"""The armour models. Each turns a layer of wires into one matrix per harmonic."""
