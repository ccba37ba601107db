"""From a treebank to the arrays of a model. Only `Syntax.train` imports this."""
