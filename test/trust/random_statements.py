"""Makes random OntoQL over catalogue/: from a grammar, and by mutating what is well formed."""

import re

import full_catalogue
from servers import HERE

RULES = dict(re.findall(r"^(\w+) ::= (.*?)$(?!\n )", (HERE / "grammar.txt").read_text(),
                        re.MULTILINE | re.DOTALL))
ALTERNATIVES = {name: re.split(r"\s+\| ", text.replace("<empty>", ""))
                for name, text in RULES.items()}
TOKEN = re.compile(r"'[^']*'|[#@!$]?\w+|\S")
ODD_TOKENS = ["'", '"', "/*", "--", "$$", "\\", "é", "\U0001F600", '""', "!1009", "!0", "@", "#",
              "$0", "$99", "::", "[", ";", "1e", "E'\\xff'", "U&'\\D800'", "x" * 300, "9" * 30]

CORPUS = [statement for file in full_catalogue.FILES
          for script in re.findall(r"\(\$\$(.*?)\$\$", file.read_text(), re.DOTALL)
          for statement in script.split(";") if statement.strip()]
WORDS = sorted({token for text in [*CORPUS, *RULES.values()] for token in TOKEN.findall(text)})


def derive(random, rule, depth):
    choices = ALTERNATIVES[rule]
    is_leaf = not any("<" in choice for choice in choices[:3])
    choice = random.choice(choices) if depth > 0 or is_leaf and depth > -4 else choices[0]
    return re.sub(r"<(\w+)>", lambda part: derive(random, part[1], depth - 1), choice)


def mutate(random, text):
    tokens = TOKEN.findall(text)
    start = random.randrange(len(tokens))
    end = start + random.choice([0, 1, 1, 1, 2, 4])
    tokens[start:end] = random.choice([
        [], tokens[start:end] * 2, [random.choice(tokens)], [random.choice(WORDS)],
        [random.choice(ODD_TOKENS)], [derive(random, random.choice(list(RULES)), 2)]])
    return " ".join(tokens)


def statement(random):
    kind = random.random()
    if kind < 0.1:
        return mutate(random, random.choice(CORPUS))
    text = derive(random, "statement", random.randint(3, 7))
    return mutate(random, text) if kind < 0.3 else text
