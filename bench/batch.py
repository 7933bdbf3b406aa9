"""Batches: what sharing saves on two workloads, and on 500 queries that are generated around 40 common paths.

Each row is `planarium batch --count` with those options. Times are the fastest of two or three runs. The last
table sets `default` as a batch against `query -w`, on one thread, each the fastest of five runs that take turns.
"""
import json
import random
from pathlib import Path

from common import ROOT, SHARED, Record, geomean, json_lines, planarium, print_table, scratch, total_ms

WORKLOADS = {
    'YAGO': (SHARED / 'data' / 'yago', SHARED / 'workloads' / 'yago-tasweet.jsonl'),
    'WordNet': ('wordnet', SHARED / 'workloads' / 'wordnet-sharing.jsonl'),
}
STRATEGIES = [
    '-s waveguide',
    '-s tasweet',
    '--with edge-walks --without kernels --with alone',
    '--with edge-walks --without kernels',
    '--with edge-walks --with alone',
    '--with edge-walks',
    '--with alone',
    '-s default',
]
LARGE_STRATEGIES = [
    '--with edge-walks --with alone',
    '--with edge-walks --with greedy',
    '--with edge-walks',
    '--with edge-walks --without cluster',
    '--with edge-walks --without languages --without sub-automata --with subexpressions',
    '--with edge-walks --without sub-automata',
    '--with edge-walks --without languages',
    '--with alone',
    '-s default',
    '-s waveguide',
    '-s tasweet',
]
CLOSURES = ['hypernym', 'hyponym', 'part_holonym', 'part_meronym', 'member_holonym', 'substance_meronym']
STEPS = CLOSURES + ['derivation', 'domain_topic', 'member_topic', 'pertainym', 'antonym', 'instance_hypernym']


def batch(graph: object, workload: Path, strategy: str, repeat: int) -> Record:
    """The fastest of several runs."""
    runs = [planarium('batch', '-g', graph, '-w', workload, '--count', *strategy.split())[0] for _ in range(repeat)]
    return min(runs, key=lambda run: float(run['stats']['optimize_ms'] + run['stats']['execute_ms']))


def compare(title: str, graph: object, workload: Path, strategies: list[str], repeat: int) -> None:
    results = [batch(graph, workload, strategy, repeat) for strategy in strategies]
    if len({tuple(query['checksum'] for query in result['queries']) for result in results}) > 1:
        raise SystemExit(f'{title}: the strategies disagree')
    print_table(title, ['strategy', 'found', 'stored', 'edge walks', 'plan (ms)', 'run (ms)', 'gap'], (
        [f'`{strategy}`', len(result['common']), len(result['shared']), result['stats']['edge_walks'],
         result['stats']['optimize_ms'], result['stats']['execute_ms'], result['gap'] / max(result['estimate'], 1)]
        for strategy, result in zip(strategies, results)))


def large_workload(size: int) -> Path:
    """Paths around 40 common middles: plain, inverted, to a constant, or within a conjunction."""
    rng = random.Random(1)
    nodes = sorted(row[0] for row in planarium('query', '-g', 'wordnet', 'q(?x) :- ?x member_topic ?y')[0]['rows'])
    middles = [f'{rng.choice(CLOSURES)}+/{rng.choice(STEPS)}' for _ in range(40)]
    shapes = [
        '?x {a}/{middle} ?y',
        '?x {a}/{middle}/{b} ?y',
        '?x {a}/^({middle}) ?y',
        '{node} member_topic/{middle}/{b} ?y',
        '?x {a} ?y . ?y {middle} ?z . ?x {b} ?z',
    ]
    queries = [rng.choice(shapes).format(a=rng.choice(STEPS[2:]), b=rng.choice(STEPS[2:]),
                                         middle=rng.choice(middles), node=rng.choice(nodes)) for _ in range(size)]
    path = scratch(f'batch-{size}.jsonl')
    path.write_text(''.join(json.dumps({'name': f'Q{i}', 'query': text}) + '\n' for i, text in enumerate(queries, 1)))
    return path


def against_queries(graph: object, workload: Path) -> tuple[str, int, int, float, float, float]:
    options = ['-g', graph, '-w', workload, '--count', '--threads', 1]
    rounds = [(planarium('query', *options), planarium('batch', *options)[0]) for _ in range(5)]
    alone = min(sum(map(total_ms, queries)) for queries, _ in rounds)
    whole = min((result for _, result in rounds), key=total_ms)
    return workload.stem, len(whole['queries']), len(whole['shared']), alone, total_ms(whole), alone / total_ms(whole)


def never_slower() -> None:
    shared, own = SHARED / 'workloads', ROOT / 'experiments' / 'workloads'
    cases = [*(('wordnet', path) for path in [*sorted(shared.glob('wordnet*.jsonl')), large_workload(40),
                                              large_workload(500)]),
             ('yago', shared / 'yago-tasweet.jsonl'), ('mondial', shared / 'mondial.jsonl'),
             ('air-routes', shared / 'air-routes.jsonl'), (SHARED / 'data' / 'yeast', shared / 'yeast.jsonl'),
             *((graph, own / f'rivals-{graph}.jsonl') for graph in ['yago', 'gene-ontology', 'codex', 'advogato'])]
    rows = [against_queries(graph, workload) for graph, workload in cases if workload.exists()]
    gains = [row[-1] for row in rows]
    print_table('`default`: a batch against its queries, one by one',
                ['workload', 'queries', 'stored', 'one by one (ms)', 'batch (ms)', 'speed-up'],
                [*rows, ('Geometric mean', *[''] * 4, geomean(gains)), ('Least', *[''] * 4, min(gains))])


def main() -> None:
    for title, (graph, workload) in WORKLOADS.items():
        if not workload.exists():
            print(f'{workload} is absent; skipped')
            continue
        compare(title, graph, workload, STRATEGIES, 3)
        items = json_lines(workload.read_text())
        least = sum(min(walks for key, walks in item.items() if key.endswith('_walks')) for item in items)
        print(f'\nThe least of the edge walks that the workload lists for each query add up to {least:,}.')
    compare('500 queries on WordNet', 'wordnet', large_workload(500), LARGE_STRATEGIES, 2)
    never_slower()


if __name__ == '__main__':
    main()
