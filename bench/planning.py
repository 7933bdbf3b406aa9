"""Planning of long queries: the target is under 50 ms for 20 to 100 atoms, parsing and rewriting included.

Each pattern is laid over a random walk, whose edges give it its labels, so all but the cliques have matches. It comes
plain, with closures, with constants and with filters, in each dialect, and is counted, cut off by `LIMIT 10`, or asked
for the different values of one variable. A query runs once, on one thread, and is stopped after half a second.
"""
import gzip
import json
import random
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, product
from pathlib import Path

from common import PROGRAM, SHARED, Record, json_lines, percentile, print_table, scratch

TARGET_MS = 50
TIMEOUT_S = 0.5
GRAPHS = ['yeast', 'aids', 'yago']
SIZES = [20, 50, 100]
EXTRAS = ['plain', 'closures', 'constants', 'filters']
FORMS = [('native', 'values'), *product(['SPARQL', 'Cypher'], ['count', 'limit', 'values']), ('MATCH', 'count')]

Link = tuple[int, str, int]


class Graph:
    def __init__(self, name: str) -> None:
        self.path = SHARED / 'data' / name / 'edges.tsv.gz'
        self.types: dict[str, str] = {}
        self.edges: dict[str, dict[str, tuple[str, bool]]] = defaultdict(dict)  # to a label, and whether it leaves
        for line in gzip.decompress(self.path.read_bytes()).decode().splitlines()[1:]:
            source, label, target = line.split('\t')[:3]
            if label == 'type':
                self.types[source] = target
            elif re.fullmatch(r'\w+', source + target, re.ASCII):
                self.edges[source][target], self.edges[target][source] = (label, True), (label, False)
        self.nodes = list(self.edges)


@dataclass
class Pattern:
    """Variable i has been matched to `nodes[i]`."""
    graph: Graph
    rng: random.Random
    nodes: list[str]
    links: list[Link] = field(default_factory=list)
    closures: set[int] = field(default_factory=set)  # positions among the links
    constants: set[int] = field(default_factory=set)
    different: list[tuple[int, int]] = field(default_factory=list)

    def link(self, a: int, b: int) -> None:
        """By the edge between their nodes or, for want of one, as the first link."""
        label, leaves = self.graph.edges[self.nodes[a]].get(self.nodes[b]) or (self.links[0][1], True)
        self.links.append((a, label, b) if leaves else (b, label, a))

    def grow(self, parent: int, node: str | None = None) -> int:
        self.nodes.append(node or self.rng.choice(list(self.graph.edges[self.nodes[parent]])))
        self.link(parent, len(self.nodes) - 1)
        return len(self.nodes) - 1


def tree_by(parent: Callable[[random.Random, int], int]) -> Callable[[Pattern, int], None]:
    def shape(pattern: Pattern, size: int) -> None:
        for i in range(size):
            pattern.grow(parent(pattern.rng, i))
    return shape


def cycle(pattern: Pattern, size: int) -> None:
    """There and back again."""
    for i in range(size // 2):
        pattern.grow(i)
    for node in pattern.nodes[-2:0:-1]:
        pattern.grow(len(pattern.nodes) - 1, node)
    pattern.link(len(pattern.nodes) - 1, 0)


def clique(pattern: Pattern, size: int) -> None:
    while len(pattern.links) + len(pattern.nodes) <= size:
        last = pattern.grow(0)
        for other in range(1, last):
            pattern.link(other, last)


def subgraph(pattern: Pattern, size: int) -> None:
    """As in the field's workloads: different nodes of a walk, with their types and the edges between them."""
    types, at = pattern.graph.types, 0
    for _ in range(100 * size):
        node = pattern.rng.choice(list(pattern.graph.edges[pattern.nodes[at]]))
        if node not in pattern.nodes and len(pattern.nodes) < size // (3 if types else 1.5):
            pattern.grow(at, node)
        at = pattern.nodes.index(node) if node in pattern.nodes else at
    walked = {frozenset((a, b)) for a, _, b in pattern.links}
    others = [(a, b) for a, b in combinations(range(len(pattern.nodes)), 2)
              if pattern.nodes[b] in pattern.graph.edges[pattern.nodes[a]] and {a, b} not in walked]
    for a, node in enumerate(pattern.nodes[:] if types else []):
        pattern.constants.add(len(pattern.nodes))
        pattern.links.append((a, 'type', len(pattern.nodes)))
        pattern.nodes.append(types[node])
    for a, b in pattern.rng.sample(others, min(len(others), size - len(pattern.links))):
        pattern.link(a, b)


SHAPES = {'chain': tree_by(lambda _, i: i), 'star': tree_by(lambda _, i: 0),
          'tree': tree_by(lambda rng, i: rng.randint(0, i)), 'snowflake': tree_by(lambda _, i: i // 5),
          'cycle': cycle, 'clique': clique, 'subgraph': subgraph}


def draw(graph: Graph, rng: random.Random, shape: str, size: int, extra: str) -> Pattern:
    """A tenth of the atoms are extras."""
    pattern, n = Pattern(graph, rng, [rng.choice(graph.nodes)]), size // 10
    SHAPES[shape](pattern, size - n * (extra == 'filters'))
    free = [v for v in range(1, len(pattern.nodes)) if v not in pattern.constants]
    if extra == 'closures':
        pattern.closures = set(rng.choices(range(len(pattern.links)), k=n))
    if extra == 'constants':
        pattern.constants |= set(rng.choices(free, k=n))
    if extra == 'filters':
        pairs = [(a, b) for a, b in combinations([0, *free], 2) if pattern.nodes[a] != pattern.nodes[b]]
        pattern.different = rng.choices(pairs, k=n)
    return pattern


def in_triples(pattern: Pattern, dialect: str, form: str) -> str:
    terms = [f'<{node}>' if v in pattern.constants else f'?v{v}' for v, node in enumerate(pattern.nodes)]
    body = ' . '.join([*(f'{terms[a]} <{label}>{"+" * (i in pattern.closures)} {terms[b]}'
                         for i, (a, label, b) in enumerate(pattern.links)),
                       *(f'FILTER({terms[a]} != {terms[b]})' for a, b in pattern.different)])
    return f'q(?v0) :- {body}' if dialect == 'native' else {'count': f'SELECT (COUNT(*) AS ?n) {{ {body} }}',
                                                            'limit': f'SELECT * {{ {body} }} LIMIT 10',
                                                            'values': f'SELECT DISTINCT ?v0 {{ {body} }}'}[form]


def in_arrows(pattern: Pattern, dialect: str, form: str) -> str:
    repeat = '*1..2' if dialect == 'Cypher' else '+'
    hops = ', '.join(f'(v{a})-[:{label}{repeat * (i in pattern.closures)}]->(v{b})'
                     for i, (a, label, b) in enumerate(pattern.links))
    tests = [*(f"v{v}.id = '{pattern.nodes[v]}'" for v in sorted(pattern.constants)),
             *(f'v{a} <> v{b}' for a, b in pattern.different)]
    body = hops + ' WHERE ' * bool(tests) + ' AND '.join(tests)
    if dialect == 'MATCH':
        return f'MATCH {body} SELECT COUNT(*)'
    return {'count': f'MATCH REPEATABLE ELEMENTS {body} RETURN count(*)', 'limit': f'MATCH {body} RETURN * LIMIT 10',
            'values': f'MATCH REPEATABLE ELEMENTS {body} RETURN DISTINCT v0'}[form]


def queries(graph: Graph) -> Iterator[Record]:
    """Each pattern comes in three of the forms."""
    rng = random.Random(1)
    for shape, size, extra in product(SHAPES, SIZES, EXTRAS):
        pattern = draw(graph, rng, shape, size, extra)
        for dialect, form in rng.sample(FORMS, 3):
            write = in_triples if dialect in ('native', 'SPARQL') else in_arrows
            yield {'name': f'{shape} {size} {extra} {dialect} {form}', 'query': write(pattern, dialect, form),
                   'Shape': shape, 'Atoms': size, 'Extras': extra, 'Dialect': dialect, 'Form': form}


def tables(name: str, graph: Graph) -> list[Path]:
    """With a node table, since the dialects with arrows name a node by its `id`."""
    nodes = scratch(f'planning-{name}.csv')
    nodes.write_text('\n'.join(['id', *graph.nodes, *sorted(set(graph.types.values()))]) + '\n')
    return [graph.path, nodes]


def measure(name: str) -> list[Record]:
    graph, workload = Graph(name), scratch(f'planning-{name}.jsonl')
    items = list(queries(graph))
    workload.write_text(''.join(json.dumps(item) + '\n' for item in items))
    done = subprocess.run([PROGRAM, 'query', '--json', '--count', *(f'--graph={path}' for path in tables(name, graph)),
                           '-w', workload, '--threads=1', f'--timeout={TIMEOUT_S}', '--memory=3G'],
                          capture_output=True, text=True, check=False)
    return [item | {'Graph': name, 'ms': result.get('stats', result).get('optimize_ms', 1000 * TIMEOUT_S),
                    'ended': 'error' not in result}
            for item, result in zip(items, json_lines(done.stdout), strict=True)]


def summary(results: list[Record]) -> list[object]:
    times = [float(result['ms']) for result in results]
    return [len(results), percentile(times, 0.5), max(times), sum(ms >= TARGET_MS for ms in times),
            sum(not result['ended'] for result in results)]


def main() -> None:
    results = [result for name in sys.argv[1:] or GRAPHS for result in measure(name)]
    headings = ['Queries', 'Median planning, ms', 'Longest', f'Over {TARGET_MS} ms', 'Runs that were stopped']
    print_table('All queries', headings, [summary(results)])
    for key in 'Atoms', 'Shape', 'Extras', 'Dialect', 'Form', 'Graph':
        print_table(f'By {key.lower()}', [key, *headings],
                    ([value, *summary([result for result in results if result[key] == value])]
                     for value in dict.fromkeys(result[key] for result in results)))


if __name__ == '__main__':
    main()
