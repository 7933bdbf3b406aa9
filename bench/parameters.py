"""Paths with parameters on air routes: their time against the plain query, and what each module costs.

The targets: under `fa`, the leg windows take at most 500 times as long as the plain query and the others at most 20
times, with no call to Z3.
"""
import json
import sys

from common import SHARED, Record, json_lines, planarium, print_table, scratch, total_ms

DATA = SHARED / 'data' / 'air-routes'
GRAPH = ['-g', DATA / 'air-routes-latest-nodes.csv.gz', '-g', DATA / 'air-routes-latest-edges.csv.gz']
WORKLOAD = SHARED / 'workloads' / 'air-routes.jsonl'


def measure(items: list[Record], repeat: int, *modules: str) -> dict[str, Record]:
    """Runs the queries under `fa` with other modules. A count that differs from an item's raises."""
    workload = scratch('parameters.jsonl')
    workload.write_text(''.join(json.dumps(item) + '\n' for item in items))
    switches = [word for module in modules for word in ('--with', module)]
    results = planarium('query', *GRAPH, '-w', workload, '-s', 'fa', '--threads', 1, '--count', '--repeat', repeat,
                        *switches)
    return {result['name']: result for result in results}


def against_plain(items: list[Record], results: dict[str, Record]) -> bool:
    """Prints the first table, and returns whether every target is met."""
    with_z3 = measure(items, 1, 'z3')
    rows = []
    met = True
    for name, result in results.items():
        stats = result['stats']
        ratio = total_ms(result) / total_ms(results[name.split('-')[0] + '-plain'])
        met &= ratio <= (500 if name.endswith('leg-window') else 20) and stats.get('solver_calls', 0) == 0
        rows.append([name, result['count'], stats.get('macro_states', ''), total_ms(result), ratio,
                     *([total_ms(with_z3[name]), with_z3[name]['stats']['solver_calls']]
                       if 'solver_calls' in stats else ['', ''])])
    print_table('Against the plain query',
                ['Query', 'Rows', 'Macro states', 'ms', '× plain', 'ms with `z3`', 'Calls of Z3'], rows)
    return met


def compare_modules(items: list[Record], results: dict[str, Record]) -> None:
    """The counts are left unchecked here and printed, since one module is unsound."""
    windows = [{'name': item['name'], 'query': item['query']} for item in items if item['name'].startswith('KEF')
               and item['name'].endswith('window')]
    modules = ['breadth-first', 'depth-first', 'per-form', 'difference-bounds', 'equality', 'first-arrival-wins']
    runs = {'`fa`': results} | {f'`{module}`': measure(windows, 3, module) for module in modules}
    print_table('One module at a time',
                ['Module', *[f'{item["name"]}: {figure}' for item in windows for figure in ('rows', 'states', 'ms')]],
                ([name, *[figure for item in windows
                          for figure in (run[item['name']]['count'], run[item['name']]['stats']['macro_states'],
                                         total_ms(run[item['name']]))]] for name, run in runs.items()))


def main() -> int:
    if not WORKLOAD.exists():
        print(f'Skipped: {WORKLOAD} is absent.')
        return 0
    items = json_lines(WORKLOAD.read_text())
    results = measure(items, 200)
    met = against_plain(items, results)
    compare_modules(items, results)
    print(f'\nThe targets are {"met" if met else "missed"}.')
    return 0 if met else 1


if __name__ == '__main__':
    sys.exit(main())
