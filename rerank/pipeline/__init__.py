"""The way of one keystroke: context, generators, scorers, mix, filters, suggestions."""
