"""Threads, memory, start-up, the time of an edge walk, and growth from 1 to 100 million edges."""
import subprocess
import sys
from time import perf_counter

import numpy as np  # type: ignore[import]
from common import PROGRAM, SHARED, Record, planarium, print_table, scratch, total_ms

WORDNET = SHARED / 'workloads' / 'wordnet.jsonl'


def run(graph: object, query: str, *options: object) -> Record:
    return planarium('query', '-g', graph, '--count', *options, query)[0]


def generated(edges: int) -> str:
    return f'generate:nodes={edges // 4},edges={edges},labels=8,cycles=0,skew=0.5'


def threads() -> None:
    snapshot = scratch('threads.plm')
    subprocess.run([PROGRAM, 'convert', '-g', generated(8_000_000), snapshot], check=True, stdout=subprocess.DEVNULL)
    cases: list[tuple[str, object, str, str]] = [
        ('wordnet', 'wordnet', 'default', '?x derivation+ ?y'),
        ('wordnet', 'wordnet', 'default', '?x (derivation|similar_to|also_see)+ ?y'),
        ('wordnet', 'wordnet', 'fa', '?x (also_see|similar_to)+ ?y')]
    cases += [('generated', snapshot, 'default', query) for query in [
        '?x a/b/c ?y', '?x a+ ?y', '?x a/b+ ?y', '?x (a/b)+ ?y', '?x a+/b+ ?y', '?x (a|b)+ ?y',
        '?x a+ ?y . ?x b ?z . ?z c ?y', '?x a+ ?y . ?x b+ ?y']]
    rows = []
    for name, graph, strategy, query in cases:
        runs = [run(graph, query, '-s', strategy, '--threads', n, '--repeat', 2) for n in (1, 2, 1, 2)]
        assert len({(result['checksum'], result['stats']['edge_walks']) for result in runs}) == 1
        one, two = (min(map(total_ms, runs[first::2])) for first in (0, 1))
        rows.append((name, f'`{strategy}`', f'`{query}`', one, two, one / two))
    print_table('Two threads', ['Graph', 'Strategy', 'Query', 'One, ms', 'Two, ms', 'Gain'], rows)


def growth(largest: int) -> None:
    rows = []
    for edges in (n for n in (1_000_000, 10_000_000, 100_000_000) if n <= largest):
        workload = scratch('growth.jsonl')
        workload.write_text('{"name": "a+", "query": "?x a+ ?y"}\n{"name": "a/b/c", "query": "?x a/b/c ?y"}\n')
        for result in planarium('query', '-g', generated(edges), '-w', workload, '--count', '--repeat', 2):
            stats = result['stats']
            rows.append((edges, f'`{result["name"]}`', result['count'], stats['edge_walks'], total_ms(result),
                         total_ms(result) * 1e6 / (stats['edge_walks'] + result['count']), stats['peak_bytes'] >> 20))
    print_table('Growth', ['Edges', 'Path', 'Rows', 'Edge walks', 'ms', 'ns a walk or row', 'Peak, MiB'], rows)


def bare_scan_ns() -> float:
    """Summing an array of targets as long as WordNet's."""
    targets = np.arange(364_552, dtype=np.uint32)
    times = []
    for _ in range(50):
        start = perf_counter()
        targets.sum(dtype=np.uint32)
        times.append(perf_counter() - start)
    return min(times) * 1e9 / len(targets)


def walks() -> None:
    results = planarium('query', '-g', 'wordnet', '-w', WORDNET, '--count', '--repeat', 5)
    rows = [(r['name'], r['stats']['edge_walks'], r['stats']['optimize_ms'], r['stats']['execute_ms'],
             r['stats']['execute_ms'] * 1e6 / r['stats']['edge_walks'], r['stats']['peak_bytes'] >> 20)
            for r in results]
    print_table('Time for each edge walk', ['Query', 'Edge walks', 'Planning, ms', 'Running, ms', 'ns a walk',
                                            'Peak, MiB'], rows)
    print(f'\nA bare scan of an adjacency array takes {bare_scan_ns():.2f} ns an edge.')
    [fit] = planarium('calibrate', '-g', 'wordnet', '-w', SHARED / 'workloads' / 'wordnet-chains.jsonl', '--timeout', 5)
    print(f'Over {fit["plans"]} random plans, edge walks miss the time by a factor of {fit["error_of_edge_walks"]:.2f},'
          f' and the model `time` by {fit["error_before"]:.2f}; {fit["error"]:.2f} once fitted.')


def start_up() -> None:
    tiny = scratch('tiny.tsv')
    tiny.write_text('ann\tknows\tbob\n')
    times = []
    for _ in range(30):
        start = perf_counter()
        subprocess.run([PROGRAM, 'query', '-g', tiny, '?x knows+ ?y'], check=True, stdout=subprocess.DEVNULL)
        times.append(perf_counter() - start)
    print(f'\nA query on one edge takes {sorted(times)[len(times) // 2] * 1000:.1f} ms from start to exit (median).')


if __name__ == '__main__':
    walks()
    start_up()
    threads()
    growth(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000_000)
