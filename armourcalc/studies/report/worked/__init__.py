"""A rating worked through, so that a checker can follow it from the page.

A step's result comes from the code that computes the rating. Its formula is only text, and a test
computes each printed formula to see that the two agree.
"""
