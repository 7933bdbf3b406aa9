"""The hunt for cliffs: queries on which `default` is over ten times slower than an equivalent spelling, another
strategy or another engine. It fills the families of `bench/support/hunt-families.txt` with the labels, nodes and values
of random walks, and runs each query on one thread, a slow one twice. Spellings that disagree fail the run."""
import argparse
import csv
import json
import random
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from string import Template

from common import PROGRAM, ROOT, Record, json_lines, planarium, print_table, scratch, total_ms

GRAPHS = ['wordnet', 'yago', 'advogato', 'air-routes', 'mondial']
STRATEGIES = ['fa', 'waveguide', 'seeding', 'tundra', 'mu-ra', 'magic-sets', 'yannakakis']
PEERS = ['duckdb-sql', 'oxigraph']
FACTOR = 10
FLOOR_MS = 20  # below it, a factor of ten is mostly noise and planning
PEER_FLOOR_MS = 200


@dataclass
class Query:
    name: str
    family: str  # with its instance, so that all its queries have one answer
    text: str
    ms: float = 0
    ended: bool = False
    answer: object = None


def read_families() -> dict[str, list[str]]:
    text = re.sub(r'(?m)^#.*\n', '', (ROOT / 'bench' / 'support' / 'hunt-families.txt').read_text())
    return {name: [line.strip() for line in lines] for name, *lines in map(str.splitlines, text.strip().split('\n\n'))}


def rows_of(graph: Path, query: str) -> list[list[str]]:
    rows: list[list[str]] = planarium('query', '-g', graph, query)[0]['rows']
    return rows


def draw_placeholders(graph: Path, rng: random.Random) -> Iterator[dict[str, str]]:
    """Each from a random walk of three steps, whose first label is as likely as any other."""
    steps: dict[str, list[tuple[str, str]]] = defaultdict(list)
    by_label: dict[str, list[tuple[str, str]]] = defaultdict(list)
    properties: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for source, label, target in sorted(rows_of(graph, 'r(?s, ?l, ?t) :- E(?s, ?e, ?t) . P(?e, "label", ?l)')):
        if not re.search(r'''[\s`'"<>\\]''', source + label + target):
            steps[source].append((label, target))
            by_label[label].append((source, target))
    for node, key, value in sorted(rows_of(graph, 'r(?s, ?k, ?v) :- ?s [_] ?s . P(?s, ?k, ?v)'), key=str):
        if key not in ('label', 'id'):
            properties[node].append((key, json.dumps(value, ensure_ascii=False)))
    labels = sorted(by_label)
    while True:
        [first] = rng.choices(labels, [len(by_label[label]) ** 0.5 for label in labels])
        start, node = rng.choice(by_label[first])
        drawn = {'a': first, 'K': start}
        for name in 'bc':
            drawn[name], node = rng.choice(steps.get(node, [(first, node)]))
        pair = dict(zip('kv', rng.choice(properties[start]))) if start in properties else {}
        yield drawn | {'L': node} | pair


def make_queries(graph: Path, families: dict[str, list[str]], instances: int, seed: int) -> Iterator[Query]:
    placeholders = draw_placeholders(graph, random.Random(seed))
    for instance in range(instances):
        for name, spellings in families.items():
            drawn, family = next(placeholders), f'{name}-{instance + 1}'
            if 'k' not in drawn and '$k' in spellings[0]:
                continue
            for i, spelling in enumerate(spellings, 1):
                text = Template(spelling).substitute(drawn)
                yield Query(f'{family}.{i}', family, text)
                if text.startswith(('SELECT', 'MATCH')) and 'LIMIT' not in text and '} VALUES' not in text:
                    yield Query(f'{family}.{i}-limit', f'{family}-limit', f'{text} LIMIT 10')


def write_workload(queries: list[Query]) -> Path:
    path = scratch('hunt.jsonl')
    path.write_text(''.join(json.dumps({'name': query.name, 'query': query.text}) + '\n' for query in queries))
    return path


def run(graph: Path, queries: list[Query], strategy: str, timeout: float) -> dict[str, Record]:
    """A query that reaches a limit has an "error"."""
    done = subprocess.run([PROGRAM, 'query', '--json', '--count', '-g', graph, '-w', write_workload(queries),
                           '-s', strategy, '--threads=1', f'--timeout={timeout}', '--memory=2G'],
                          capture_output=True, text=True)
    return {result['name']: result for result in json_lines(done.stdout)}


def time_default(graph: Path, queries: list[Query], timeout: float) -> None:
    results = run(graph, queries, 'default', timeout)
    for query in queries:
        result = results.get(query.name, {'error': 'no result'})
        query.ended = 'error' not in result
        query.ms = total_ms(result) if query.ended else timeout * 1000
        if query.ended:
            query.answer = result['count' if query.family.endswith('-limit') else 'checksum']
        elif not re.search('time|memory', result['error']):
            print(f'{query.text}: {result["error"]}', file=sys.stderr)


def retime(graph: Path, queries: list[Query], timeout: float) -> None:
    """A query may have been slow only because the machine was busy, or the graph not yet in memory."""
    results = run(graph, queries, 'default', timeout) if queries else {}
    for query in queries:
        if 'error' not in results.get(query.name, {'error': 'no result'}):
            query.ms = min(query.ms, total_ms(results[query.name]))


def time_peers(graph: Path, queries: list[Query], timeout: float) -> Iterator[tuple[str, str, float]]:
    study, folder = scratch('hunt.yaml'), scratch('hunt-peers')
    study.write_text(json.dumps({
        'graph': str(graph), 'workload': str(write_workload(queries)), 'timeout': timeout, 'repeat': 1, 'memory': '2G',
        'strategies': [{'name': peer, 'engine': peer, 'set': {f'{peer}.program': sys.executable}} for peer in PEERS]}))
    subprocess.run([PROGRAM, 'run', study, '-o', folder], stdout=subprocess.DEVNULL)
    with (folder / 'results.csv').open() as results:
        for row in csv.DictReader(results):
            if row['status'] == 'ok':
                yield row['query'], row['strategy'], float(row['execute_ms'])


def time_rivals(graph: Path, queries: list[Query], timeout: float, peers: bool) -> Iterator[tuple[str, str, float]]:
    """For the slow ones among the queries: the name of each, a rival, and its time."""
    slow = [query for query in queries if query.ms > FLOOR_MS]
    for query in slow:
        whole = query.family.removesuffix('-limit')
        yield from ((query.name, f'`` {other.text} ``', other.ms) for other in queries
                    if other.ended and other.family in (query.family, whole))
    for strategy in STRATEGIES if slow else []:
        for name, result in run(graph, slow, strategy, timeout / FACTOR).items():
            if 'error' not in result:
                yield name, f'`-s {strategy}`', total_ms(result)
    slowest = [query for query in slow if query.ms > PEER_FLOOR_MS]
    if peers and slowest:
        yield from time_peers(graph, slowest, timeout / FACTOR)


def count_disagreements(queries: list[Query]) -> int:
    first: dict[str, Query] = {}
    differing = [(first[query.family], query) for query in queries
                 if query.ended and first.setdefault(query.family, query).answer != query.answer]
    for one, other in differing:
        print(f'These disagree:\n  {one.text}\n  {other.text}', file=sys.stderr)
    return len(differing)


def hunt(name: str, options: argparse.Namespace) -> tuple[str, int, int, int, int]:
    graph = scratch(f'hunt-{Path(name).name}.plm')
    subprocess.run([PROGRAM, 'convert', '--force', '-g', name, graph], check=True, stdout=subprocess.DEVNULL)
    is_xml = name == 'mondial' or '.xml' in name
    families = {family: spellings for family, spellings in read_families().items()
                if re.search(options.only, family) and (is_xml or not family.startswith('xml-'))}
    queries = list(make_queries(graph, families, options.instances, options.seed))
    time_default(graph, queries, options.timeout)
    retime(graph, [query for query in queries if query.ended and query.ms > FLOOR_MS], options.timeout)
    best: dict[str, tuple[float, str]] = {}
    for asked, rival, ms in time_rivals(graph, queries, options.timeout, options.peers):
        best[asked] = min(best.get(asked, (ms, rival)), (ms, rival))
    cliffs = [query for query in queries if query.name in best and query.ms > FACTOR * best[query.name][0]]
    print_table(f'Cliffs on {name}', ['Name', 'Query', '`default`, ms', 'Rival, ms', 'Rival'],
                ([query.name, f'`` {query.text} ``', query.ms if query.ended else f'> {query.ms:,.0f}',
                  *best[query.name]] for query in cliffs))
    for query in (query for query in queries if not query.ended and query not in cliffs):
        print(f'\nAt a limit, with no rival far ahead: `` {query.text} ``')
    return name, len(queries), sum(not query.ended for query in queries), len(cliffs), count_disagreements(queries)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('graphs', nargs='*', default=GRAPHS, help='as for -g')
    parser.add_argument('--instances', type=int, default=1, help='of each family')
    parser.add_argument('--seed', type=int, default=1)
    parser.add_argument('--only', default='', metavar='REGEX', help='the families to run')
    parser.add_argument('--timeout', type=float, default=1, metavar='SECONDS')
    parser.add_argument('--no-peers', dest='peers', action='store_false')
    options = parser.parse_args()
    summary = [hunt(graph, options) for graph in options.graphs]
    print_table('The hunt', ['Graph', 'Queries', 'At a limit', 'Cliffs', 'Disagreements'], summary)
    return int(any(row[-1] for row in summary))


if __name__ == '__main__':
    sys.exit(main())
