"""The method of "Suggestion Generation for Tamil Erroneous Words Using N-gram Technique"."""
