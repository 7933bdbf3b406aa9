"""Paths with parameters on air routes: their time against the plain query, what each module costs, and what the
markings of "Answering Constraint Path Queries over Graphs" lose. All runs are on one thread, with planning.

- Against the plain query, under `fa`, a time is the fastest of 200 runs, or one run with `z3`.
- One module at a time takes the two windows from KEF, and the fastest of 3 runs. `per-form` keeps the same states as
  `closed`, but needs a solver to refuse the others.
- The markings are the paper's (by edge) and that of its authors' code, each in a breadth-first search. A line that
  names a constraint sums the paper's twelve shapes, and the number of those that lost rows is in brackets. Nothing is
  lost where every walk is feasible (`between`), or where the start fixes the parameters (`start`, `manhattan`).
- `constraint-paths` is summed over the shapes that it answers within 2 s, in one run. `default` has the fastest of 3 on
  the same queries, and calls no solver.

The targets: under `fa`, the leg windows take at most 500 times as long as the plain query and the others at most 20
times, with no call to Z3.
"""
import json
import subprocess
import sys

from common import ROOT, SHARED, Record, json_lines, planarium, print_table, scratch, total_ms

DATA = SHARED / 'data' / 'air-routes'
GRAPH = ['-g', DATA / 'air-routes-latest-nodes.csv.gz', '-g', DATA / 'air-routes-latest-edges.csv.gz']
WORKLOAD = SHARED / 'workloads' / 'air-routes.jsonl'
SHAPES = ROOT / 'experiments' / 'workloads' / 'parameters-air-routes.jsonl'
TIMEOUT = 2
MARKINGS = ['first-arrival-by-edge', 'first-arrival-wins']


def measure(items: list[Record], repeat: int, *modules: str, strategy: str = 'fa') -> dict[str, Record]:
    """Runs the queries under a strategy with other modules. A count that differs from an item's raises."""
    workload = scratch('parameters.jsonl')
    workload.write_text(''.join(json.dumps(item) + '\n' for item in items))
    switches = [word for module in modules for word in ('--with', module)]
    results = planarium('query', *GRAPH, '-w', workload, '-s', strategy, '--threads', 1, '--count', '--repeat', repeat,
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
    windows = [item for item in items if item['name'].startswith('KEF') and item['name'].endswith('window')]
    modules = ['breadth-first', 'depth-first', 'per-form', 'difference-bounds', 'equality']
    runs = {'`fa`': results} | {f'`{module}`': measure(windows, 3, module) for module in modules}
    print_table('One module at a time',
                ['Module', *[f'{item["name"]}: {figure}' for item in windows for figure in ('states', 'ms')]],
                ([name, *[figure for item in windows
                          for figure in (run[item['name']]['stats']['macro_states'], total_ms(run[item['name']]))]]
                 for name, run in runs.items()))


def by_constraint(shapes: list[Record]) -> dict[str, list[Record]]:
    families: dict[str, list[Record]] = {}
    for item in shapes:
        families.setdefault(item['name'].split('-')[0], []).append(item)
    return families


def lost_answers(groups: dict[str, list[Record]]) -> None:
    """A marking keeps the same rows under any solver, so these runs do without Z3."""
    rows = []
    for name, items in groups.items():
        unchecked = [{'name': item['name'], 'query': item['query']} for item in items]
        rows.append([name, sum(item['count'] for item in items)])
        for marking in MARKINGS:
            kept = measure(unchecked, 1, 'breadth-first', marking)
            rows[-1] += [sum(result['count'] for result in kept.values()),
                         sum(kept[item['name']]['count'] < item['count'] for item in items)]
    print_table('What each marking keeps',
                ['Queries', 'Rows', *[title for marking in MARKINGS for title in (f'`{marking}`', 'Queries short')]],
                rows)


def exact_search(groups: dict[str, list[Record]]) -> None:
    """Sums over the queries that `constraint-paths` answers within the time-out."""
    rows = []
    for name, items in groups.items():
        results = [run for item in items if (run := within_limit(item)) is not None]
        done = [item for item in items if item['name'] in {result['name'] for result in results}]
        ours = measure(done, 3, strategy='default').values()
        rows.append([name, len(done), *[sum(result['stats'][figure] for result in results)
                                        for figure in ('macro_states', 'solver_calls')], sum(map(total_ms, results)),
                     sum(result['stats']['macro_states'] for result in ours), sum(map(total_ms, ours))])
    print_table('`constraint-paths` against `default`',
                ['Constraint', 'Finished', 'Macro states', 'Calls of Z3', 'ms', '`default`: states', 'ms'], rows)


def within_limit(item: Record) -> Record | None:
    try:
        result = planarium('query', *GRAPH, '-s', 'constraint-paths', '--threads', 1, '--count', '--timeout', TIMEOUT,
                           item['query'])[0]
    except subprocess.CalledProcessError as failure:
        if failure.returncode != 3:
            raise
        return None
    if result['count'] != item['count']:
        raise ValueError(f'{item["name"]} has {result["count"]} rows, not {item["count"]}')
    return result | {'name': item['name']}


def main() -> int:
    if not WORKLOAD.exists():
        print(f'Skipped: {WORKLOAD} is absent.')
        return 0
    items = json_lines(WORKLOAD.read_text())
    results = measure(items, 200)
    met = against_plain(items, results)
    compare_modules(items, results)
    constraints = by_constraint(json_lines(SHAPES.read_text()))
    lost_answers({item['name']: [item] for item in items if item['name'].endswith('window')} | constraints)
    exact_search(constraints)
    print(f'\nThe targets are {"met" if met else "missed"}.')
    return 0 if met else 1


if __name__ == '__main__':
    sys.exit(main())
