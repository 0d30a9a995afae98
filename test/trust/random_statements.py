"""Makes random OntoQL and SPARQL over catalogue/: from grammars, and by mutating what is valid."""

import re

import full_catalogue
from servers import HERE

ODD_TOKENS = ["'", '"', "/*", "--", "$$", "\\", "é", "\U0001F600", '""', "!1009", "!0", "@", "#",
              "$0", "$99", "::", "[", ";", "1e", "E'\\xff'", "U&'\\D800'", "x" * 300, "9" * 30,
              '"""', "\\u0000", '"\\uD800"', "\\u007B", "\ufeff", "<", "_:", "^^", ":%"]

CATALOGUE = [statement for file in full_catalogue.FILES
             for script in re.findall(r"\(\$\$(.*?)\$\$", file.read_text(), re.DOTALL)
             for statement in script.split(";") if statement.strip()]


class Language:
    def __init__(self, grammar, token, corpus=()):
        rules = dict(re.findall(r"^(\w+) ::= (.*?)$(?!\n )", (HERE / grammar).read_text(),
                                re.MULTILINE | re.DOTALL))
        self.alternatives = {name: re.split(r"\s+\| ", text.replace("<empty>", ""))
                             for name, text in rules.items()}
        self.token = re.compile(token)
        self.corpus = corpus
        self.words = sorted({word for text in [*corpus, *rules.values()]
                             for word in self.token.findall(text)})

    def derive(self, random, rule, depth):
        choices = self.alternatives[rule]
        is_leaf = not any("<" in choice for choice in choices[:3])
        choice = random.choice(choices) if depth > 0 or is_leaf and depth > -4 else choices[0]
        return re.sub(r"<(\w+)>", lambda part: self.derive(random, part[1], depth - 1), choice)

    def mutate(self, random, text):
        tokens = self.token.findall(text)
        start = random.randrange(len(tokens))
        end = start + random.choice([0, 1, 1, 1, 2, 4])
        tokens[start:end] = random.choice([
            [], tokens[start:end] * 2, [random.choice(tokens)], [random.choice(self.words)],
            [random.choice(ODD_TOKENS)],
            [self.derive(random, random.choice(list(self.alternatives)), 2)]])
        return " ".join(tokens)

    def statement(self, random):
        kind = random.random()
        if kind < 0.1 and self.corpus:
            return self.mutate(random, random.choice(self.corpus))
        text = self.derive(random, "statement", random.randint(2, 7))
        return self.mutate(random, text) if kind < 0.3 else text


ONTOQL = Language("grammar.txt", r"'[^']*'|[#@!$]?\w+|\S", CATALOGUE)
SPARQL = Language("sparql_grammar.txt", r"""<[^ <>]*>|"[^"]*"|[?@]?[\w:]+|\^\^|\|\||&&|\S""")
