"""The meta-level: what deriving one costs on a million edges, and the edge walks and time that it saves.

Times include planning. Those of a derivation are the fastest of two runs. Those of a query are the fastest of nine, in
three processes that take turns with the ones it is compared with.
"""
import random
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from common import SHARED, Record, geomean, planarium, print_table, scratch, total_ms

EDGES = 1_000_000
DERIVATIONS = ['labels', 'dataguide', 'bisimulation']
WORKLOADS = {
    'Mondial': ('mondial', 'mondial'),
    'YAGO': ('yago', 'yago-tasweet'),
    'WordNet': ('wordnet', 'wordnet-chains'),
}

Edge = tuple[int, int, int]


def random_edges(rng: random.Random) -> Iterator[Edge]:
    for _ in range(EDGES):
        yield rng.randrange(EDGES // 4), rng.randrange(20), rng.randrange(EDGES // 4)


def tree_edges(rng: random.Random) -> Iterator[Edge]:
    for node in range(1, EDGES + 1):
        yield rng.randrange(node), rng.randrange(3), node


def chain_edges(_: random.Random) -> Iterator[Edge]:
    """Refinement splits off one class in each round."""
    for node in range(EDGES):
        yield node, 0, node + 1


def ladder_edges(rng: random.Random) -> Iterator[Edge]:
    """A thousand layers, so as many rounds, each with many nodes."""
    width = EDGES // 2000
    for edge in range(EDGES):
        yield (edge // 2 // width) * width + rng.randrange(width), 0, edge // 2 + width


def edge_table(name: str, edges: Callable[[random.Random], Iterator[Edge]]) -> Path:
    path = scratch(f'meta-{name}.tsv')
    if not path.exists():
        partial = path.with_suffix('.partial')
        partial.write_text(''.join(f'n{s}\tl{label}\tn{t}\n' for s, label, t in edges(random.Random(1))))
        partial.rename(path)
    return path


def derivation_rows() -> Iterator[list[object]]:
    shapes = {'random': random_edges, 'tree': tree_edges, 'chain': chain_edges, 'ladder': ladder_edges}
    for name, edges in shapes.items():
        path = edge_table(name, edges)
        for derivation in DERIVATIONS:
            runs = [planarium('meta', '-g', path, '--meta', f'derive:{derivation}')[0] for _ in range(2)]
            yield [name, derivation, runs[0]['nodes'], runs[0]['edges'], min(run['meta_ms'] for run in runs)]


def run(graph: str, strategy: str, derivation: str | None) -> list[Record]:
    source, workload = WORKLOADS[graph]
    meta = ['--meta', f'derive:{derivation}'] if derivation else []
    return planarium('query', '--count', '--repeat', 3, '--threads', 1, '-g', source, *meta, '-s', strategy,
                     '-w', SHARED / 'workloads' / f'{workload}.jsonl')


def walks(result: Record) -> int:
    return int(result['stats']['edge_walks'])


def saving_rows() -> Iterator[list[object]]:
    for graph in WORKLOADS:
        for plain, described in [('fa', 'meta'), ('default', 'default')]:
            rounds = [[run(graph, plain, None), *(run(graph, described, derivation) for derivation in DERIVATIONS)]
                      for _ in range(3)]
            before, *others = ([min(runs, key=total_ms) for runs in zip(*own)] for own in zip(*rounds))
            for derivation, after in zip(DERIVATIONS, others):
                pairs = list(zip(before, after))
                assert all(a['checksum'] == b['checksum'] for a, b in pairs)
                yield [graph, derivation, described,
                       median(max(walks(a), 1) / max(walks(b), 1) for a, b in pairs),
                       geomean(total_ms(a) / total_ms(b) for a, b in pairs),
                       min(total_ms(a) / total_ms(b) for a, b in pairs),
                       median(float(b['stats']['optimize_ms']) for _, b in pairs)]


def main() -> None:
    print_table('Deriving a meta-level for a million edges',
                ['graph', 'derivation', 'meta nodes', 'meta edges', 'ms'], derivation_rows())
    if not SHARED.exists():
        print(f'\nThe workloads are skipped, since {SHARED} is absent.')
        return
    pairs = zip(run('Mondial', 'fa', None), run('Mondial', 'meta', 'dataguide'))
    print_table('Edge walks on Mondial, with derive:dataguide', ['query', 'fa', 'meta'],
                ([a['name'], walks(a), walks(b)] for a, b in pairs))
    print_table('With a meta-level against without: meta against fa, and default against itself',
                ['graph', 'derivation', 'strategy', 'fewer walks (median)', 'speed-up (geometric mean)',
                 'least speed-up', 'optimize ms (median)'], saving_rows())


if __name__ == '__main__':
    main()
