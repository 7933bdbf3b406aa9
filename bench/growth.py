"""The time for each edge walk on one thread, from 1 to 100 million edges. The graphs are generated, acyclic, have four
edges a node, and are opened as snapshots. Times include planning. Each is the fastest of up to ten runs, as many as fit
in five seconds. Generating the largest graph takes some minutes, the first time.

The target: it grows at most 2.5 times."""
import sys

from common import Record, generated, planarium, print_table, total_ms

QUERIES = ['?x a/b/c ?y', '?x b+ ?y', '?x a/b+ ?y', '?x a+ ?y', '?x a+ n0', '?x a ?y . ?y b ?z . ?x c ?z']
PATIENCE_MS = 5000
MOST_RUNS = 10


def run(edges: int, query: str) -> Record:
    command = ['-g', generated(edges), '--count', '--threads', 1, query]
    first = planarium('query', *command)[0]
    repeats = min(int(PATIENCE_MS / total_ms(first)), MOST_RUNS) - 1
    return min([first, *(planarium('query', '--repeat', repeats, *command) if repeats > 0 else [])], key=total_ms)


def main() -> None:
    sizes = [int(size) for size in sys.argv[1:]] or [1_000_000, 10_000_000, 100_000_000]
    rows = []
    for query in QUERIES:
        results = [run(edges, query) for edges in sizes]
        each = [total_ms(result) * 1e6 / result['stats']['edge_walks'] for result in results]
        rows += [[f'`{query}`', edges, result['count'], result['stats']['edge_walks'], total_ms(result), ns,
                  ns / each[0], result['stats']['peak_bytes'] >> 20] for edges, result, ns in zip(sizes, results, each)]
    print_table('Growth', ['Query', 'Edges', 'Rows', 'Edge walks', 'ms', 'ns a walk', 'Growth', 'Peak, MiB'], rows)


if __name__ == '__main__':
    main()
