import random

from rerank_parsers import Sentence, Word
from rerank_parsers.treebank.sentence import MultiwordToken

NOUNS = ["dog", "cat", "bird", "farmer", "teacher", "sailor", "goat", "painter"]
VERBS = ["help", "follow", "visit", "greet", "paint"]


class Grammar:
    """Writes annotated sentences of a small English: agreement, possessives, negation and places."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def sentence(self):
        self.words, self.spans = [], []
        subject, plural = self.noun_phrase("nsubj")
        verb = self.random.choice(VERBS)
        waiting = [subject]
        finite = f"Number={'Plur' if plural else 'Sing'}|Tense=Pres"
        if self.random.random() < 0.3:
            waiting.append(self.add("do" if plural else "does", "do", "AUX", finite, "aux"))
            waiting.append(self.add_clitic("n't", "not", "advmod"))
            root = self.add(verb, verb, "VERB", "VerbForm=Inf", "root")
        else:
            root = self.add(verb if plural else verb + "s", verb, "VERB", finite, "root")
        waiting.append(self.noun_phrase("obj")[0])
        if self.random.random() < 0.4:
            preposition = self.add("near", "near", "ADP", "_", "case")
            waiting.append(self.noun_phrase("obl")[0])
            self.attach([preposition], waiting[-1])
        self.attach([*waiting, self.add(".", ".", "PUNCT", "_", "punct")], root)
        return Sentence(tuple(self.words), multiword_tokens=tuple(self.spans))

    def noun_phrase(self, relation):
        waiting = [self.add("the", "the", "DET", "Definite=Def", "det")]
        if self.random.random() < 0.2:
            noun = self.random.choice(NOUNS)
            owner = self.add(noun, noun, "NOUN", "Number=Sing", "nmod:poss")
            self.attach([*waiting, self.add_clitic("'s", "'s", "case")], owner)
            waiting = [owner]
        if self.random.random() < 0.4:
            adjective = self.random.choice(["old", "small", "happy"])
            waiting.append(self.add(adjective, adjective, "ADJ", "_", "amod"))
        noun, plural = self.random.choice(NOUNS), self.random.random() < 0.5
        head = self.add(noun + "s" * plural, noun, "NOUN", f"Number={'Plur' if plural else 'Sing'}", relation)
        self.attach(waiting, head)
        return head, plural

    def add(self, form, lemma, upos, feats, relation):
        self.words.append(Word(form, lemma, upos, "_", feats, 0, relation))
        return len(self.words)

    def add_clitic(self, form, lemma, relation):
        host = len(self.words)
        self.spans.append(MultiwordToken(host, host + 1, self.words[-1].form + form))
        return self.add(form, lemma, "PART", "_", relation)

    def attach(self, dependents, head):
        for number in dependents:
            self.words[number - 1] = self.words[number - 1]._replace(head=head)
