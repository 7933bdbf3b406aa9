"""MATCH against DuckDB on six queries over LDBC's social network, one thread each.

Both engines plan each query from its text, produce every row and sum a hash of the rows. Loading is free. DuckDB has
typed tables, and its SQL leaves out the joins that foreign keys make needless. It is charged only its processor time,
so a busy machine counts against us alone.
"""
import tarfile
from pathlib import Path
from time import process_time

import duckdb  # type: ignore[import]
from common import SHARED, geomean, planarium, print_table, scratch, total_ms

REPEATS = 50
ARCHIVE = SHARED / 'data' / 'ldbc-snb' / 'ldbc-sf01.tar.gz'
WORKLOAD = SHARED / 'workloads' / 'ldbc-match.jsonl'

# Each table's files and columns.
TABLES = {
    'person': (['Person'], 'id, firstName, lastName, gender, birthday, creationDate, locationIP, browserUsed'),
    'organisation': (['Organisation'], 'id, label, name, url'),
    'forum': (['Forum'], 'id, title, creationDate'),
    'knows': (['Person_knows_Person', 'Person_knows_Person_1'], 'source, target, creationDate'),
    'workAt': (['Person_workAt_Organisation'], 'source, target, workFrom'),
    'studyAt': (['Person_studyAt_Organisation'], 'source, target, classYear'),
    'hasModerator': (['Forum_hasModerator_Person'], 'source, target'),
}
JOBS = "(workAt w JOIN organisation c ON c.id = w.target AND c.label = 'Company')"
SQL = {
    'colleagues': f'''SELECT k.source, k.target, c.name FROM knows k JOIN {JOBS} ON w.source = k.source
                      JOIN workAt v ON v.source = k.target AND v.target = w.target''',
    'jobs-and-studies': f'''SELECT a.firstName, c.name, u.name FROM person a LEFT JOIN {JOBS} ON w.source = a.id
                            LEFT JOIN (studyAt s JOIN organisation u ON u.id = s.target AND u.label = 'University')
                            ON s.source = a.id''',
    'never-worked': f'SELECT a.id FROM person a LEFT JOIN {JOBS} ON w.source = a.id WHERE c.id IS NULL',
    'full-employment': '''SELECT a.id, c.id FROM person a LEFT JOIN workAt w ON w.source = a.id
                          FULL JOIN (FROM organisation WHERE label = 'Company') c ON c.id = w.target''',
    'recent-jobs': f'''SELECT a.id, c.id, w.workFrom FROM person a JOIN {JOBS} ON w.source = a.id
                       WHERE w.workFrom > 2010 AND a.gender = 'female' ''',
    'friends-forums': '''SELECT a.id, l.target, f.title FROM person a JOIN knows k ON k.source = a.id
                         JOIN knows l ON l.source = k.target
                         LEFT JOIN (hasModerator m JOIN forum f ON f.id = m.source) ON m.target = l.target
                         WHERE a.browserUsed = 'Safari' ''',
}


def unpack() -> Path:
    """A folder with the files of the tables."""
    folder = scratch('ldbc')
    folder.mkdir(exist_ok=True)
    with tarfile.open(ARCHIVE) as archive:
        for name in (name for names, _ in TABLES.values() for name in names):
            if member := archive.extractfile(f'ldbc-sf01/{name}.csv'):
                (folder / f'{name}.csv').write_bytes(member.read())
    return folder


def load(folder: Path) -> duckdb.DuckDBPyConnection:
    database = duckdb.connect(config={'threads': 1})
    for table, (names, columns) in TABLES.items():
        database.execute(f"CREATE TABLE {table} AS FROM read_csv(?, delim = '|', header = true) t({columns})",
                         [[str(folder / f'{name}.csv') for name in names]])
    database.execute('ANALYZE')
    return database


def fastest_ms(database: duckdb.DuckDBPyConnection, statement: str, count: int) -> float:
    times = []
    for _ in range(REPEATS):
        start = process_time()
        rows = database.execute(statement).fetchall()
        times.append((process_time() - start) * 1000)
        if rows[0][0] != count:
            raise SystemExit(f'DuckDB counts {rows[0][0]} rows, not {count}, for {statement}')
    return min(times)


def duckdb_ms(database: duckdb.DuckDBPyConnection, name: str, count: int) -> tuple[float, float]:
    """From the text, and as a prepared statement."""
    columns = ['x', 'y', 'z'][:len(database.sql(SQL[name]).columns)]
    summed = f'SELECT count(*), bit_xor(hash({", ".join(columns)})) FROM ({SQL[name]}) t({", ".join(columns)})'
    database.execute(f'PREPARE prepared AS {summed}')
    return fastest_ms(database, summed, count), fastest_ms(database, 'EXECUTE prepared', count)


def main() -> None:
    if not ARCHIVE.exists():
        print(f'match: skipped, since {ARCHIVE} is absent')
        return
    folder = unpack()
    database = load(folder)
    default, tundra = (planarium('query', '-g', folder, '-w', WORKLOAD, '-s', strategy, '--count', '--threads', 1,
                                 '--repeat', REPEATS) for strategy in ('default', 'tundra'))
    rows: list[list[object]] = []
    ratios = []
    for ours, theirs in zip(default, tundra):
        whole, prepared = duckdb_ms(database, ours['name'], ours['count'])
        ratios.append((whole / total_ms(ours), prepared / total_ms(ours)))
        rows.append([ours['name'], ours['count'], total_ms(ours), total_ms(theirs), whole, prepared, *ratios[-1]])
    rows.append(['geometric mean', *[''] * 5, *map(geomean, zip(*ratios))])
    print_table(f'MATCH against DuckDB {duckdb.__version__} (ms, the fastest of {REPEATS})',
                ['Query', 'Rows', '`default`', '`tundra`', 'DuckDB', 'Prepared', 'Speed-up', 'Over prepared'], rows)


main()
