"""The queries that would be quadratic without `equalities`, `value-join`, `cycles`, `rings`, `both-ends` and
`first-rows`, each on a generated graph and on one of ten times its size, or on WordNet. Times are the fastest of
three runs on one thread, with planning; the peak is that of the process, which maps the graph from a snapshot."""
import random
import subprocess
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from common import PROGRAM, Record, planarium, print_table, scratch, total_ms

MUTUAL = 'ASK { ?x <link>+ ?y . ?y <link>+ ?x }'


def chain(n: int) -> Iterator[str]:
    return (f'{i + 1}\tp\t{i}' for i in range(n))


def keyed(n: int) -> Iterator[str]:
    yield 'id\tlabel\tk'
    yield from (f'n{i}\tN\t{i // 2}' for i in range(n))


def links(n: int) -> Iterator[str]:
    rng = random.Random(1)
    return (f'{rng.randrange(n // 4)}\tlink\t{rng.randrange(n // 4)}' for _ in range(n))


GENERATED = [
    (chain, 1_200, '?a p+ ?b . ?c p+ ?d . FILTER(?b = ?c and ?a = ?d)'),
    (keyed, 60_000, 'MATCH (a:N), (b:N) WHERE a.k = b.k SELECT COUNT(*)'),
    (chain, 1_200, 'MATCH (a)-[:p*]->(b), (c)-[:p*]->(d) WHERE b = c AND a = d RETURN count(*)'),
    (keyed, 60_000, 'MATCH (a:N), (b:N) WHERE NOT a.k <> b.k RETURN count(*)'),
    (chain, 60_000, 'SELECT ?r { ?n <p>+ ?r FILTER(?n = <3>) }'),
    (chain, 60_000, 'SELECT ?r { ?n <p>+ ?r FILTER(?n = ?r) }'),
    (links, 240_000, MUTUAL),
    (chain, 240_000, MUTUAL.replace('link', 'p')),
    (links, 240_000, 'r(?x) :- ?x link+ ?y . ?y link+ ?x . FILTER(?x != ?y)'),
    (chain, 60_000, 'r(?x) :- ?x p+ ?y . ?y (p/p)+ ?x'),
    (links, 240_000, 'ASK { <1> <link>+ <2> }'),
    (links, 240_000, 'SELECT * { ?x <link>+ ?y . ?y <link>+ ?z } LIMIT 10 OFFSET 10'),
    (chain, 60_000, 'SELECT * { ?x <p>+ ?y } ORDER BY ?x LIMIT 10'),
]
ON_WORDNET = [
    '?x (!hypernym)+ ?x',
    '?x (hypernym|hyponym){1,6} ?y . ?x antonym ?y',
    'SELECT * { ?x <hypernym>+ ?y } LIMIT 10',
    'SELECT * { <n00001740> <hyponym>+ ?y } LIMIT 10',
    'SELECT DISTINCT ?x ?z { ?x <hypernym>+ ?y . ?y <hyponym>+ ?z } LIMIT 10',
]


@cache
def snapshot(lines: Callable[[int], Iterator[str]], n: int) -> Path:
    table = scratch(f'{lines.__name__}-{n}.tsv')
    table.write_text(''.join(line + '\n' for line in lines(n)))
    subprocess.run([PROGRAM, 'convert', '--force', '-g', table, table.with_suffix('.plm')], check=True,
                   stdout=subprocess.DEVNULL)
    return table.with_suffix('.plm')


def run(graph: object, query: str) -> Record:
    return planarium('query', '-g', graph, '--count', '--repeat', 3, '--threads', 1, '--timeout', 30, query)[0]


def figures(result: Record) -> list[object]:
    return [result['stats']['edge_walks'], total_ms(result), result['stats']['peak_bytes'] >> 20]


def main() -> None:
    print_table('Generated graphs',
                ['Query', 'Graph', 'Edge walks', 'ms', 'Peak, MiB', 'At ten times: ms', 'Peak, MiB'],
                ([f'`{query}`', f'{lines.__name__}, {n:,}', *figures(run(snapshot(lines, n), query)),
                  *figures(run(snapshot(lines, 10 * n), query))[1:]] for lines, n, query in GENERATED))
    print_table('WordNet', ['Query', 'Edge walks', 'ms', 'Peak, MiB'],
                ([f'`{query}`', *figures(run('wordnet', query))] for query in ON_WORDNET))


if __name__ == '__main__':
    main()
