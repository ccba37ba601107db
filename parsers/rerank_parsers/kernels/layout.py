"""The numbers that kernels and their callers agree on: a word's fields, the moves, and addresses."""

from array import array

# A word is a row of WIDTH integers. The lexicon fills in the fields before POS.
LEX, SUFFIX1, SUFFIX2, SUFFIX3, SUFFIX4, PREFIX1, PREFIX3, SHAPE, CAPITALS, CLASS, CHOICES = range(11)
POS, UPOS = 11, 12
# ORDINAL counts treebank words, and POSITION the typist's tokens.
ORDINAL, POSITION, DEP = 13, 14, 15
# Links to other rows. A field for the right side always follows its twin for the left.
HEAD, BELOW, LEFT_CHILD, RIGHT_CHILD, LEFT_SIBLING, RIGHT_SIBLING = range(16, 22)
LEFT_COUNT, RIGHT_COUNT, LEFT_LABELS, RIGHT_LABELS = range(22, 26)
WIDTH = 26
# Worked out when it is read, so it has no cell.
DISTANCE = WIDTH

# Row 0 of every state stands for "no word". Its links lead back to it, so following one needs no test.
BLANK_ROW = array("i", [-1 if field in (POS, UPOS, POSITION, DEP) else 0 for field in range(WIDTH)])

SHIFT, RIGHT_ARC, LEFT_ARC, REDUCE = range(4)

# Where a feature's address starts. OPEN is the stack without the words that have a head.
STACK, INPUT, OPEN = range(3)

# A weight stores its class in one byte.
MAX_CLASSES = 256
# Mixed into the keys of the moves' features when the top of the stack has a head.
ATTACHED_SALT = 0xC2B2AE3D27D4EB4F

# What a growing sentence shows of its stack, and the columns of its annotation.
STACK_ITEMS, OPEN_ITEMS = 3, 2
ITEM_COLUMNS = 3 * (STACK_ITEMS + OPEN_ITEMS)
ARRIVAL_COLUMNS = 6
