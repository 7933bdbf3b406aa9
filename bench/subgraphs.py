"""Counts of subgraphs, on one thread, with planning counted and loading not. A time is the fastest of three runs, and a
mean is geometric. Every count is checked against the workload's.

Ladybug runs LSQB's Cypher. DuckDB gets a table for each kind of edge and one plain join; it is cut off after 2 s, and
then counts with that time. The generated queries are drawn from random walks, as those of yeast and AIDS were, but are
larger or keep every edge between their nodes. They run once, for at most 10 s.
"""
import gzip
import json
import os
import random
import re
import subprocess
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

import duckdb

from common import ROOT, SHARED, Record, geomean, json_lines, planarium, print_table, scratch, total_ms

PEER_TIMEOUT_MS = 2000.0
TRIPLE = re.compile(r'(\S+) <(\w+)> (\S+)')

# LSQB as its own SQL has it: a table for each kind of edge, `knows` in both directions, and views for messages.
LSQB_VIEWS = {
    'knows': 'FROM Person_knows_Person UNION ALL SELECT t, s FROM Person_knows_Person',
    'hasTag': 'FROM Comment_hasTag_Tag UNION ALL FROM Post_hasTag_Tag',
    'hasCreator': 'FROM Comment_hasCreator_Person UNION ALL FROM Post_hasCreator_Person',
    'likes': 'FROM Person_likes_Comment UNION ALL FROM Person_likes_Post',
    'replyOf': 'FROM Comment_replyOf_Comment UNION ALL FROM Comment_replyOf_Post',
}
TAGGED_MESSAGES = 'hasTag m JOIN hasCreator c ON c.s = m.s {0} likes l ON l.t = m.s {0} replyOf r ON r.t = m.s'
TAGGED_REPLIES = 'hasTag m JOIN replyOf r ON r.t = m.s JOIN Comment_hasTag_Tag c ON c.s = r.s'
FRIENDS_OF_FRIENDS = 'knows a JOIN knows b ON b.s = a.t AND a.s <> b.t JOIN Person_hasInterest_Tag i ON i.s = b.t'
LSQB_SQL = {
    'q1': 'City_isPartOf_Country a JOIN Person_isLocatedIn_City b ON b.t = a.s '
          'JOIN Forum_hasMember_Person c ON c.t = b.s JOIN Forum_containerOf_Post d ON d.s = c.s '
          'JOIN Comment_replyOf_Post e ON e.t = d.t JOIN Comment_hasTag_Tag f ON f.s = e.s '
          'JOIN Tag_hasType_TagClass g ON g.s = f.t',
    'q2': 'knows k JOIN Comment_hasCreator_Person c ON c.t = k.s JOIN Comment_replyOf_Post r ON r.s = c.s '
          'JOIN Post_hasCreator_Person p ON p.s = r.t AND p.t = k.t',
    'q3': 'City_isPartOf_Country ca JOIN City_isPartOf_Country cb ON cb.t = ca.t '
          'JOIN City_isPartOf_Country cc ON cc.t = ca.t JOIN Person_isLocatedIn_City a ON a.t = ca.s '
          'JOIN Person_isLocatedIn_City b ON b.t = cb.s JOIN Person_isLocatedIn_City c ON c.t = cc.s '
          'JOIN knows ab ON ab.s = a.s AND ab.t = b.s JOIN knows bc ON bc.s = b.s AND bc.t = c.s '
          'JOIN knows ac ON ac.s = c.s AND ac.t = a.s',
    'q4': TAGGED_MESSAGES.format('JOIN'),
    'q5': f'{TAGGED_REPLIES} WHERE m.t <> c.t',
    'q6': FRIENDS_OF_FRIENDS,
    'q7': TAGGED_MESSAGES.format('LEFT JOIN'),
    'q8': f'{TAGGED_REPLIES} LEFT JOIN Comment_hasTag_Tag x ON x.s = r.s AND x.t = m.t '
          'WHERE m.t <> c.t AND x.s IS NULL',
    'q9': f'{FRIENDS_OF_FRIENDS} LEFT JOIN knows x ON x.s = a.s AND x.t = b.t WHERE x.s IS NULL',
}


def workload_of(name: str) -> list[Record]:
    return json_lines((SHARED / 'workloads' / f'{name}.jsonl').read_text())


def ours(graph: object, items: Sequence[Record], repeat: int = 3) -> list[Record]:
    """The results of `default`. A count that is not the workload's raises."""
    workload = scratch('subgraphs.jsonl')
    workload.write_text(''.join(json.dumps(item) + '\n' for item in items))
    results = planarium('query', '-g', graph, '-w', workload, '--threads', 1, '--repeat', repeat,
                        '--timeout', 10, '--memory', '3G')
    for item, result in zip(items, results):
        if item.get('rows', result['rows']) != result['rows']:
            raise AssertionError(f'{item["name"]} gives {result["rows"]}, not {item["rows"]}')
    return results


def duckdb_ms(connection: duckdb.DuckDBPyConnection, sql: str, rows: object) -> float:
    """The fastest of up to three runs, or the time-out."""
    best = PEER_TIMEOUT_MS
    for _ in range(3):
        timer = threading.Timer(PEER_TIMEOUT_MS / 1000, connection.interrupt)
        timer.start()
        start = time.perf_counter()
        try:
            answer = [list(row) for row in connection.execute(sql).fetchall()]
            best = min(best, 1000 * (time.perf_counter() - start))
        except (duckdb.InterruptException, duckdb.OutOfMemoryException):
            break
        finally:
            timer.cancel()
        if answer != rows:
            raise AssertionError(f'DuckDB gives {answer}, not {rows}, for {sql}')
        if best > PEER_TIMEOUT_MS / 10:
            break
    return best


def connect() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(config={'threads': 1, 'memory_limit': '3GB', 'temp_directory': ''})


def lsqb_folder() -> Path:
    folder = scratch('lsqb')
    if not folder.exists():
        subprocess.run([sys.executable, str(SHARED / 'data' / 'lsqb' / 'derive'), str(folder)], check=True)
    return folder


def lsqb_in_duckdb(folder: Path) -> list[float]:
    connection = connect()
    for file in folder.glob('*_*_*.csv'):
        connection.execute(f'CREATE TABLE {file.stem} AS SELECT s, t FROM read_csv(?, delim = \'|\', header = true, '
                           "columns = {'s': 'BIGINT', 't': 'BIGINT', 'l': 'TEXT'})", [str(file)])
    for name, sql in LSQB_VIEWS.items():
        connection.execute(f'CREATE TABLE {name} AS {sql}')
    return [duckdb_ms(connection, f'SELECT count(*) FROM {LSQB_SQL[item["name"]]}', item['rows'])
            for item in workload_of('lsqb')]


def lsqb_in_ladybug(folder: Path) -> list[float]:
    modules = ROOT / 'build' / 'engines' / 'node_modules'
    if not modules.exists():
        subprocess.run(['npm', 'install', '--prefix', str(modules.parent), '@ladybugdb/core@0.22.0'],
                       check=True, stdout=subprocess.DEVNULL)
    done = subprocess.run(['node', str(SHARED / 'tools' / 'cypher-peer'), str(folder),
                           str(SHARED / 'workloads' / 'lsqb.jsonl')], env=os.environ | {'NODE_PATH': str(modules)},
                          check=True, stdout=subprocess.PIPE, text=True)
    return [float(result['ms']) for result in json_lines(done.stdout)]


def lsqb() -> None:
    folder, items = lsqb_folder(), workload_of('lsqb')
    peers = zip(lsqb_in_ladybug(folder), lsqb_in_duckdb(folder))
    rows = [(item['name'], item['rows'][0][0], total_ms(result), ladybug, duck, min(ladybug, duck) / total_ms(result))
            for item, (ladybug, duck), result in zip(items, peers, ours(folder, items))]
    print_table('LSQB', ['Query', 'Count', '`default`, ms', 'Ladybug', 'DuckDB', 'Gain over the faster'],
                [*rows, ('Geometric mean', '', *(geomean(row[column] for row in rows) for column in (2, 3, 4, 5)))])


def edges_of(graph: str) -> Path:
    return SHARED / 'data' / graph / 'edges.tsv.gz'


def plain_sql(query: str) -> str:
    """One join of a table for each label. `L7` is the number 7."""
    tables, conditions, bound = [], [], dict[str, str]()
    for i, (source, label, target) in enumerate(TRIPLE.findall(query[query.index('{'):])):
        tables.append(f'"{label}" e{i}')
        for column, term in (f'e{i}.s', source), (f'e{i}.t', target):
            known = bound.setdefault(term, column) if term.startswith('?') else term.strip('<L>')
            if known != column:
                conditions.append(f'{column} = {known}')
    return f'SELECT count(*) FROM {", ".join(tables)} WHERE {" AND ".join(conditions)}'


def triples_in_duckdb(graph: str, items: Sequence[Record]) -> list[float]:
    connection = connect()
    connection.execute("CREATE TABLE edges AS FROM read_csv(?, delim = '\t', all_varchar = true)",
                       [str(edges_of(graph))])
    for (label,) in connection.execute('SELECT DISTINCT label FROM edges').fetchall():
        connection.execute(f'CREATE TABLE "{label}" AS SELECT source::INT AS s, ltrim(target, \'L\')::INT AS t '
                           'FROM edges WHERE label = ?', [label])
    return [duckdb_ms(connection, plain_sql(item['query']), item['rows']) for item in items]


def race_duckdb(graph: str) -> None:
    items = workload_of(graph)
    classes: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for item, peer, result in zip(items, triples_in_duckdb(graph, items), ours(edges_of(graph), items)):
        classes[item['name'].rsplit('_', 1)[0]].append((total_ms(result), peer))
    classes['All'] = [pair for pairs in classes.values() for pair in pairs]
    print_table(graph, ['Queries', 'How many', '`default`, mean ms', 'Slowest', 'DuckDB, mean ms', 'Its time-outs',
                        'Mean gain', 'Least gain'],
                [(name, len(pairs), geomean(own for own, _ in pairs), max(own for own, _ in pairs),
                  geomean(peer for _, peer in pairs), sum(peer == PEER_TIMEOUT_MS for _, peer in pairs),
                  geomean(peer / own for own, peer in pairs), min(peer / own for own, peer in pairs))
                 for name, pairs in classes.items()])


def counting(name: str, triples: Sequence[str]) -> Record:
    return {'name': name, 'query': f'SELECT (COUNT(*) AS ?n) {{ {" . ".join(triples)} }}'}


def stars() -> None:
    items = [counting(f'SPARQL, {n:,}', [f'?x{i} <hypernym> ?y' for i in range(n)]) for n in (3, 4, 10, 100, 1000)]
    items += [{'name': f'Cypher, {n}',
               'query': f'MATCH {", ".join(f"(x{i})-[:hypernym]->(y)" for i in range(n))} RETURN count(*)'}
              for n in (3, 4, 10, 100)]
    print_table('Stars of `hypernym` edges on WordNet',
                ['Dialect and edges', 'Digits of the count', 'Edge walks', 'Planning, ms', 'Running', 'MB'],
                [(result['name'], len(str(result['rows'][0][0])), result['stats']['edge_walks'],
                  result['stats']['optimize_ms'], result['stats']['execute_ms'], result['stats']['peak_bytes'] / 1e6)
                 for result in ours('wordnet', items)])


class Generator:
    """Draws queries as those of the two sets were drawn: from the nodes of a random walk, so that they have matches."""

    def __init__(self, graph: str) -> None:
        self.random = random.Random(1)
        self.types: dict[str, str] = {}
        self.edges: dict[str, dict[str, tuple[str, str, str]]] = defaultdict(dict)
        for line in gzip.decompress(edges_of(graph).read_bytes()).decode().splitlines()[1:]:
            source, label, target = line.split('\t')
            if label == 'type':
                self.types[source] = target
            else:
                self.edges[source][target] = self.edges[target][source] = source, label, target
        self.nodes = list(self.edges)

    def walk(self, size: int) -> dict[str, str]:
        """Each of `size` nodes, with the one from which the walk first came to it."""
        while True:
            node = self.random.choice(self.nodes)
            origins = {node: node}
            for _ in range(100 * size):
                before, node = node, self.random.choice(list(self.edges[node]))
                origins.setdefault(node, before)
                if len(origins) == size:
                    return origins

    def triples(self, size: int, most_edges: int) -> list[str]:
        """The walk's tree, and as many of the other edges between its nodes as fit."""
        origins = self.walk(size)
        names = {node: f'?v{i}' for i, node in enumerate(origins)}
        tree = [self.edges[node][origin] for node, origin in origins.items() if node != origin]
        induced = {edge for node in names for other, edge in self.edges[node].items() if other in names}
        others = sorted(induced - {*tree})
        edges = tree + self.random.sample(others, min(len(others), most_edges - len(tree)))
        return ([f'{name} <type> <{self.types[node]}>' for node, name in names.items() if node in self.types]
                + [f'{names[source]} <{label}> {names[target]}' for source, label, target in edges])


def generated_queries(graph: str, size: int, most_edges: int, n: int = 12) -> list[Record]:
    generator = Generator(graph)
    return [counting(f'{size}_{most_edges}_{i}', generator.triples(size, most_edges)) for i in range(n)]


GENERATED = [('yeast', 16, 120), ('yeast', 24, 276), ('yeast', 32, 47), ('yeast', 32, 496), ('yeast', 48, 60),
             ('yeast', 100, 130), ('yeast', 200, 199), ('yeast', 200, 230), ('yeast', 200, 299),
             ('aids', 12, 66), ('aids', 24, 276), ('aids', 48, 200)]


def generated() -> None:
    rows = []
    for graph, size, most_edges in GENERATED:
        items = generated_queries(graph, size, most_edges)
        results = ours(edges_of(graph), items, repeat=1)
        rows.append((graph, size, max(item['query'].count('<') - 2 * item['query'].count('<type>') for item in items),
                     len(items), geomean(map(total_ms, results)), max(map(total_ms, results)),
                     max(result['stats']['optimize_ms'] for result in results)))
    print_table('Generated queries',
                ['Graph', 'Nodes', 'Most edges', 'Queries', 'Mean ms', 'Slowest', 'Longest planning'], rows)


PARTS: dict[str, Callable[[], None]] = {'lsqb': lsqb, 'yeast': lambda: race_duckdb('yeast'),
                                        'aids': lambda: race_duckdb('aids'), 'stars': stars, 'generated': generated}

if __name__ == '__main__':
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
