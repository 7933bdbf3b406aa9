"""Rebuilds each figure, table and worked example of the five sources from the engine. See docs/reproduction.md.

Each item gets a folder with the command, what it printed, and its pictures. Arguments select items by a part of
their names. An item fails if its output lacks what the source says that it should have."""
import html
import re
import shlex
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / 'build' / 'planarium'
OUTPUT = ROOT / 'results' / 'paper-figures'

LAUNDERING = '-g data/laundering/edges.tsv -w data/laundering/queries.jsonl'
YAGO = '-g yago -w paper-figures/tasweet-table-1.jsonl --count'
DESIGN = '--meta data/cars/design.xml'
CARS = f'-g data/cars/orders.xml {DESIGN}'
ENGINE = """'part*[prop[name="engine_id"]]'"""
AGES = "'s (knows[$p <= age and age <= $q and $q - $p <= 5])+ ?y'"
COMPANY = '-g data/company -s tundra'


class Item(NamedTuple):
    name: str
    command: str
    expected: str  # a regular expression
    needs: str = ''  # a named graph that may be missing


ITEMS = [
    Item('tasweet-figure-1-plans',
         "space -g data/laundering/edges.tsv -s waveguide --run all '?x own/transfer/invest ?y'",
         r'(?s)(?=.*\b9\b)(?=.*\b11\b)(?=.*\b12\b)'),
    Item('tasweet-figure-1-alone', f'batch {LAUNDERING} -s waveguide', r'total +18 +18'),
    Item('tasweet-figure-1-shared', f'batch {LAUNDERING} -s tasweet', r'total +18 +15'),
    Item('tasweet-table-2', f'batch {YAGO} -s tasweet', r'livesIn/isLocatedIn\+/dealsWith\+ +7', 'yago'),
    Item('tasweet-table-2-exact', f'batch {YAGO} --with edge-walks', r'livesIn/isLocatedIn\+/dealsWith\+', 'yago'),
    Item('rules-edges-and-properties', """explain -g data/ages -s alpha-ra 'E(?s, ?e, ?t) . P(?t, "age", ?a)'""",
         r'(?s)(?=.*edges:)(?=.*properties:)'),
    Item('rules-figure-1-union',
         "explain -g data/ages -s alpha-ra 'q(?x, ?y) :- ?x knows ?y ; q(?x, ?y) :- ?y knows ?x'", r'union:'),
    Item('rules-figure-2-selection', """explain -g data/ages -s alpha-ra """
         """'q(?x) :- ?x knows ?y . P(?x, "age", ?i) . P(?y, "age", ?j) . FILTER(?i < ?j)'""", r'selection:'),
    Item('meta-figure-2-order', 'info -g data/cars/orders.xml', r'part'),
    Item('meta-example-3-1', f"""query {CARS} -s meta 'part+[part/prop[name="color" and value="red"]]'""",
         r'car\n\n1 row'),
    Item('meta-example-3-8', f"""prune {DESIGN} --constraints data/cars/constraints.txt """
         """'?x part ?y . ?y prop ?z . P(?z, "name", "color")'""", r'(?s)(?=.*"car_body")(?=.*"car")'),
    Item('meta-example-4-5', f'automaton {ENGINE}', r'minimize +2 +2'),
    Item('meta-example-4-8', f'prune {DESIGN} {ENGINE}', r'part[./]part\[prop\[name ?= ?"engine_id"\]\]'),
    Item('parameters-automaton', f'explain -g data/ages {AGES}', r'The chosen plan'),
    Item('parameters-search', f'query -g data/ages --witness --with breadth-first {AGES}', r'\$p'),
    Item('traversals-one-hop', f"query {COMPANY} 'MATCH (u:User)-[:friend]->(f:User) SELECT u.name, f.name, f.age'",
         r'alex +bob +31\nalex +jeff +33'),
    Item('traversals-chain', f"query {COMPANY} 'MATCH (u:User)-[:friend]->(f:User)-[:works-at]->(c:Company) "
         "SELECT u.name, f.name, c.name, c.size'", r'alex +bob +google +3000'),
    *(Item(f'traversals-{kind.lower()}',
           f"query {COMPANY} 'MATCH (u:User)-[:works-at {kind}]->(c:Company) SELECT u.name, c.name'", f'{rows} rows')
      for kind, rows in (('LEFT', 5), ('RIGHT', 3), ('FULL', 6))),
]


def planarium(*arguments: str) -> 'subprocess.CompletedProcess[str]':
    return subprocess.run([str(PROGRAM), *arguments], cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True)


def rebuild(item: Item) -> tuple[str, str]:
    """Returns the verdict, and what the command printed."""
    if item.needs and planarium('info', '-g', item.needs).returncode != 0:
        return f'needs the graph {item.needs}', ''
    folder = OUTPUT / item.name
    done = planarium(*shlex.split(item.command), '-o', str(folder), '--pictures', 'pdf')
    folder.mkdir(parents=True, exist_ok=True)
    (folder / 'output.txt').write_text(f'$ planarium {item.command}\n{done.stdout}')
    return 'rebuilt' if done.returncode == 0 and re.search(item.expected, done.stdout) else 'FAILED', done.stdout


def main() -> int:
    page = ['<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>The sources, rebuilt</title>',
            '<body style="font-family: sans-serif"><h1>The sources, rebuilt</h1>']
    verdicts = []
    for item in ITEMS:
        if sys.argv[1:] and not any(word in item.name for word in sys.argv[1:]):
            continue
        verdict, printed = rebuild(item)
        verdicts.append(verdict)
        print(f'{item.name:30}{verdict}', flush=True)
        page.append(f'<h2><a href="{item.name}/index.html">{item.name}</a>: {verdict}</h2>'
                    f'<pre>$ planarium {html.escape(item.command)}\n{html.escape(printed)}</pre>')
    OUTPUT.mkdir(parents=True, exist_ok=True)
    (OUTPUT / 'index.html').write_text('\n'.join(page), encoding='utf-8')
    print(f'The pictures are linked from {OUTPUT / "index.html"}')
    return int('FAILED' in verdicts)


if __name__ == '__main__':
    sys.exit(main())
