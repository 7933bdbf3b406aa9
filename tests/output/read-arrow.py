"""Reads the Arrow files of a build that has them with pyarrow. `./dev arrow` runs it."""
import subprocess
import sys
import tempfile
import unittest
from decimal import Decimal
from pathlib import Path

import pyarrow as pa

PROGRAM = sys.argv.pop(1)
NODES = f'''id\tlabel\tname\tage\tprice\tmixed\tlong\thuge
a\tU\tZoë "Z"\t-25\t0.1\t1\t9223372036854775808\t1{'0' * 40}
b\tU\t\t9223372036854775807\t-12.345\tx\t1\t2
c\tU\t=1+1\t\t7\t\t\t
'''


class Arrow(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        (self.folder / 'nodes.tsv').write_text(NODES, encoding='utf-8')
        (self.folder / 'edges.tsv').write_text('a\tknows\tb\n')

    def run_query(self, *arguments):
        return subprocess.run([PROGRAM, 'query', '--format', 'arrow', '-g', self.folder / 'nodes.tsv',
                               '-g', self.folder / 'edges.tsv', *arguments], capture_output=True)

    def read(self, *arguments):
        done = self.run_query(*arguments)
        self.assertEqual(done.returncode, 0, done.stderr)
        table = pa.ipc.open_file(done.stdout).read_all()
        table.validate(full=True)
        return table

    def test_types_are_exact(self):
        table = self.read('MATCH (u:U) SELECT u.name AS who, u.age, u.price, u.mixed, u.long, u.huge ORDER BY u')
        self.assertEqual(table.schema.types, [pa.string(), pa.int64(), pa.decimal128(38, 3), pa.string(),
                                              pa.decimal128(38, 0), pa.string()])
        self.assertEqual(table.to_pydict(), {
            'who': ['Zoë "Z"', None, '=1+1'], 'u.age': [-25, 2**63 - 1, None],
            'u.price': [Decimal('0.1'), Decimal('-12.345'), 7], 'u.mixed': ['1', 'x', None],
            'u.long': [2**63, 1, None], 'u.huge': [str(10**40), '2', None]})

    def test_padded_rows_hold_nulls(self):
        self.assertEqual(self.read('MATCH (u)-[e:knows LEFT]->(v) SELECT * ORDER BY u').to_pydict(),
                         {'u': ['a', 'b', 'c'], 'e': ['a -knows-> b', None, None], 'v': ['b', None, None]})

    def test_no_rows_keep_their_columns(self):
        table = self.read('MATCH (u) WHERE u.age = 0 SELECT u, u.age')
        self.assertEqual((table.num_rows, table.column_names), (0, ['u', 'u.age']))

    def test_no_columns_keep_their_row(self):
        table = self.read('a knows b')
        self.assertEqual((table.num_rows, table.num_columns), (1, 0))

    def test_a_long_answer_comes_in_batches(self):
        table = self.read('MATCH ' + ', '.join(f'(x{i})' for i in range(11)) + ' SELECT x0')
        self.assertEqual((table.num_rows, table['x0'].num_chunks), (3**11, 3))

    def test_two_queries_are_refused(self):
        workload = self.folder / 'two.jsonl'
        workload.write_text(''.join(f'{{"name": "{name}", "query": "?x knows ?y"}}\n' for name in 'pq'))
        done = self.run_query('-w', workload)
        self.assertEqual((done.returncode, done.stdout), (2, b''))
        self.assertIn(b'one answer', done.stderr)


unittest.main()
