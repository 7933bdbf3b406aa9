"""`default` beside GraphBLAS and DuckDB, one thread each, on the five shared workloads of path queries and on one
query from each of twelve templates for four graphs. The peers race several plans and are charged only for the winner;
our times include parsing and planning, and are the fastest of eight. A peer that is cut off after two seconds counts
with those, so the gains are lower bounds.

*Counting*: we run `--count`, which still hashes each row, and DuckDB selects `count(*)`. *Storing*: we run `--store`,
and DuckDB makes a table. GraphBLAS has no way to count a product without making it, so it has one time for both. Each
gain is over the faster peer."""
import gzip
import json
import subprocess
import sys
from pathlib import Path

from common import PROGRAM, ROOT, SHARED, geomean, json_lines, planarium, print_table, scratch, total_ms

SHARED_WORKLOADS = ['wordnet', 'wordnet-chains', 'wordnet-seeding', 'wordnet-sharing', 'yago-tasweet']
GRAPHS = ['yago', 'advogato', 'string-ppi', 'gene-ontology']
TEMPLATES = ['closure', 'from-constant', 'to-constant', 'step-closure', 'inner-closure', 'two-closures',
             'choice-closure', 'sequence-closure', 'chain3', 'CCC1', 'CCC3', 'PCC2']
TIMEOUT_MS = 2000
WAYS = ['--count', '--store']
STORING = [SHARED / 'tools' / 'peers']
COUNTING = [ROOT / 'bench' / 'support' / 'counting-peers.py', *STORING]


def output_of(*command: object) -> str:
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True).stdout


def prepare(name: str) -> tuple[Path, Path]:
    """The edge table and the workload."""
    graph = name.partition('-')[0] if name in SHARED_WORKLOADS else name
    edges, workload = scratch(f'{graph}.tsv'), scratch(f'{graph}.jsonl')
    if graph == 'wordnet':
        edges.write_text(output_of(SHARED / 'tools' / 'wordnet-edges'))
    else:
        edges.write_bytes(gzip.decompress((SHARED / 'data' / graph / 'edges.tsv.gz').read_bytes()))
    if name in SHARED_WORKLOADS:
        return edges, SHARED / 'workloads' / f'{name}.jsonl'
    workload.write_text(output_of(PROGRAM, 'generate', '-g', edges, *(f'--template={name}' for name in TEMPLATES),
                                  '--instances', 1, '--min-rows', 1000, '--max-rows', 30_000_000))
    return edges, workload


def peer_ms(script: list[Path], edges: Path, workload: Path, engine: str) -> list[float]:
    """For each query, the best of the peer's plans."""
    results = json_lines(output_of(sys.executable, *script, edges, workload, '--engine', engine,
                                   '--timeout', TIMEOUT_MS / 1000))
    return [TIMEOUT_MS if result['ms'] is None else result['ms'] for result in results]


def our_ms(edges: Path, workload: Path, way: str) -> list[float]:
    return list(map(total_ms, planarium('query', '-g', edges, '-w', workload, way, '--threads', 1, '--repeat', 4)))


def race(name: str) -> list[list[float]]:
    """The gains of each query, in counting and in storing."""
    edges, workload = prepare(name)
    items = [item | {'query': item['query'].replace('`', '')} for item in json_lines(workload.read_text())]
    unquoted = scratch('peer.jsonl')
    unquoted.write_text(''.join(json.dumps(item) + '\n' for item in items))

    # A machine's speed drifts, so we are timed before and after the peers.
    before = [our_ms(edges, workload, way) for way in WAYS]
    blas = peer_ms(STORING, edges, unquoted, 'graphblas')
    duckdb = [peer_ms(script, edges, unquoted, 'duckdb') for script in (COUNTING, STORING)]
    ours = [[min(pair) for pair in zip(first, our_ms(edges, workload, way))] for first, way in zip(before, WAYS)]
    gains = [[min(blas[i], theirs[i]) / own[i] for theirs, own in zip(duckdb, ours)] for i in range(len(items))]
    columns = [*ours, blas, *duckdb]
    rows = [[f'`{item["query"]}`', item['count'], *(times[i] for times in columns), *gains[i]]
            for i, item in enumerate(items)]
    print_table(name, ['Query', 'Rows', 'Counting, ms', 'Storing, ms', 'GraphBLAS', 'DuckDB counting',
                       'DuckDB storing', 'Gain in counting', 'Gain in storing'], rows)
    return gains


def main() -> None:
    gains = {name: race(name) for name in sys.argv[1:] or SHARED_WORKLOADS + GRAPHS}
    gains['all'] = [pair for pairs in gains.values() for pair in pairs]
    print_table('Gain over the faster peer',
                ['Workload', 'Queries', 'Counting, geometric mean', 'Least', 'Storing, geometric mean', 'Least'],
                ([name, len(pairs), *(gain for way in zip(*pairs) for gain in (geomean(way), min(way)))]
                 for name, pairs in gains.items()))


if __name__ == '__main__':
    main()
