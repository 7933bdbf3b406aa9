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
TIMEOUT_S = 30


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


def peer_ms(edges: Path, item: Record, engine: str, timeout_s: float) -> float | None:
    """The best of the peer's plans, or None if none ends in time."""
    alone = scratch('peer.jsonl')
    alone.write_text(json.dumps(item | {'query': item['query'].replace('`', '')}) + '\n')
    [result] = json_lines(output_of(sys.executable, SHARED / 'tools' / 'peers', edges, alone, '--engine', engine,
                                    '--timeout', timeout_s, '--repeat', 2))
    return None if result['ms'] is None else float(result['ms'])


def race(graph: str) -> tuple[str, int, float, float, float]:
    edges, workload = prepare(graph)
    ours = planarium('query', '-g', edges, '-w', workload, '--count', '--repeat', 7)
    rows: list[tuple[object, ...]] = []
    gains, gains_on_duckdb = [], []
    for item, result in zip(json_lines(workload.read_text()), ours):
        # A peer that is cut off counts with its time-out, which favours it.
        blas = peer_ms(edges, item, 'graphblas', TIMEOUT_S)
        duckdb_limit_ms = min(max(2 * (blas or 0), 300), 2000)
        duckdb = peer_ms(edges, item, 'duckdb', duckdb_limit_ms / 1000)
        if duckdb is None and (blas is None or blas > duckdb_limit_ms):
            duckdb_limit_ms = blas or TIMEOUT_S * 1000
            duckdb = peer_ms(edges, item, 'duckdb', duckdb_limit_ms / 1000)
        gains.append(min(blas or TIMEOUT_S * 1000, duckdb or duckdb_limit_ms) / total_ms(result))
        gains_on_duckdb.append((duckdb or duckdb_limit_ms) / total_ms(result))
        rows.append((item['name'], f'`{item["query"].replace("`", "")}`', item['count'], total_ms(result),
                     blas or f'> {TIMEOUT_S * 1000:,}', duckdb or f'> {duckdb_limit_ms:,.0f}', gains[-1]))
    print_table(graph, ['Name', 'Query', 'Rows', '`default`, ms', 'GraphBLAS', 'DuckDB', 'Gain'], rows)
    return graph, len(gains), geomean(gains), min(gains), geomean(gains_on_duckdb)


def main() -> None:
    summary = [race(graph) for graph in sys.argv[1:] or GRAPHS]
    print_table('Gain over the faster peer',
                ['Graph', 'Queries', 'Geometric mean', 'Least', 'Over DuckDB, at least'], summary)


if __name__ == '__main__':
    main()
