"""Estimating the n-gram table.

All n-grams whose contexts end in one word go to one shard. Smoothing, mixing and pruning an n-gram
involve no others but the unigrams, so each shard is worked on alone and memory does not grow with the text.
"""
