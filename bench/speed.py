"""`default` beside GraphBLAS and DuckDB, one thread each, on WordNet and on four graphs with generated workloads."""
import gzip
import json
import subprocess
import sys
from pathlib import Path

from common import PROGRAM, SHARED, Record, geomean, json_lines, planarium, print_table, scratch, total_ms

GRAPHS = ['wordnet', 'yago', 'advogato', 'string-ppi', 'gene-ontology']
TEMPLATES = ['closure', 'from-constant', 'to-constant', 'step-closure', 'inner-closure', 'two-closures',
             'choice-closure', 'sequence-closure', 'chain3', 'CCC1', 'CCC3', 'PCC2']
TIMEOUT_MS = 30_000


def output_of(*command: object) -> str:
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True).stdout


def prepare(graph: str) -> tuple[Path, Path]:
    """The graph's edge table and its workload."""
    edges, workload = scratch(f'{graph}.tsv'), scratch(f'{graph}.jsonl')
    if graph == 'wordnet':
        edges.write_text(output_of(SHARED / 'tools' / 'wordnet-edges'))
        return edges, SHARED / 'workloads' / 'wordnet.jsonl'
    edges.write_bytes(gzip.decompress((SHARED / 'data' / graph / 'edges.tsv.gz').read_bytes()))
    workload.write_text(output_of(PROGRAM, 'generate', '-g', edges, *(f'--template={name}' for name in TEMPLATES),
                                  '--instances', 1, '--min-rows', 1000, '--max-rows', 30_000_000))
    return edges, workload


def peer_ms(edges: Path, alone: Path, engine: str, timeout_ms: float) -> float | None:
    """The best of the peer's plans, or None if none ends in time."""
    [result] = json_lines(output_of(sys.executable, SHARED / 'tools' / 'peers', edges, alone, '--engine', engine,
                                    '--timeout', timeout_ms / 1000))
    return None if result['ms'] is None else float(result['ms'])


def duckdb_ms(edges: Path, alone: Path, blas: float | None) -> tuple[float, bool]:
    """Its time, or the time-out, and whether it ended. It gets at least as long as GraphBLAS took."""
    limit = min(max(2 * (blas or 0), 300), 2000)
    ms = peer_ms(edges, alone, 'duckdb', limit)
    if ms is None and (blas is None or blas > limit):
        limit = blas or TIMEOUT_MS
        ms = peer_ms(edges, alone, 'duckdb', limit)
    return ms or limit, ms is not None


def our_ms(edges: Path, item: Record) -> float:
    alone = scratch('ours.jsonl')
    alone.write_text(json.dumps(item) + '\n')
    return total_ms(planarium('query', '-g', edges, '-w', alone, '--count', '--repeat', 7)[0])


def race(graph: str) -> tuple[str, int, float, float, float]:
    edges, workload = prepare(graph)
    alone = scratch('peer.jsonl')
    rows: list[tuple[object, ...]] = []
    gains, gains_on_duckdb = [], []
    for item in json_lines(workload.read_text()):
        query = item['query'].replace('`', '')
        alone.write_text(json.dumps(item | {'query': query}) + '\n')

        # A machine's speed drifts, so each query is timed just before and just after the peers.
        before = our_ms(edges, item)
        blas = peer_ms(edges, alone, 'graphblas', TIMEOUT_MS)
        duckdb, ended = duckdb_ms(edges, alone, blas)
        ours = min(before, our_ms(edges, item))

        # A peer that is cut off counts with its time-out, which favours it.
        gains.append(min(blas or TIMEOUT_MS, duckdb) / ours)
        gains_on_duckdb.append(duckdb / ours)
        rows.append((item['name'], f'`{query}`', item['count'], ours, blas or f'> {TIMEOUT_MS:,}',
                     duckdb if ended else f'> {duckdb:,.0f}', gains[-1]))
    print_table(graph, ['Name', 'Query', 'Rows', '`default`, ms', 'GraphBLAS', 'DuckDB', 'Gain'], rows)
    return graph, len(gains), geomean(gains), min(gains), geomean(gains_on_duckdb)


def main() -> None:
    summary = [race(graph) for graph in sys.argv[1:] or GRAPHS]
    print_table('Gain over the faster peer',
                ['Graph', 'Queries', 'Geometric mean', 'Least', 'Over DuckDB, at least'], summary)


if __name__ == '__main__':
    main()
