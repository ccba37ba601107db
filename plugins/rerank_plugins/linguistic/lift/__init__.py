"""A log-bilinear model of how much likelier a word is than the n-gram thinks, which three scorers share.

A context is a few features, each in a slot, and a word is a few weighted features. Every feature has a vector,
and every slot a gate that scales the vector in it. The logarithm of the lift is the context's sum times the
word's. It is learned by telling each real word from words that the n-gram drew for the same place, so it holds
only what the n-gram lacks.
"""
