"""The rivals on five real graphs: experiments/rivals.yaml, summed up by template and by graph. It runs on one
thread, times include planning, and all means are geometric.

The targets: all strategies agree, and each rival has a query with at most a tenth of the edge walks of `alpha-ra`.
"""
import csv
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable

from common import PROGRAM, ROOT, geomean, planarium, print_table, scratch, total_ms

Row = dict[str, str]
Race = dict[str, Row]  # one query's rows, by strategy
BASELINE, OURS = 'alpha-ra', 'default'


def run_races() -> list[Race]:
    """Runs that are there already are kept."""
    folder = scratch('rivals')
    subprocess.run([PROGRAM, 'run', ROOT / 'experiments' / 'rivals.yaml', '-o', folder], check=True,
                   stdout=subprocess.DEVNULL)
    races: dict[tuple[str, str], Race] = defaultdict(dict)
    with (folder / 'results.csv').open(newline='') as file:
        for row in csv.DictReader(file):
            races[row['graph'], row['query']][row['strategy']] = row
    return list(races.values())


def gain(race: Race, strategy: str, over: str, figure: str) -> float:
    return max(float(race[over][figure]), 1e-3) / max(float(race[strategy][figure]), 1e-3)


def gains_by(races: list[Race], column: str, figure: str, title: str) -> None:
    strategies = [strategy for strategy in races[0] if strategy != BASELINE]
    groups: dict[str, list[Race]] = defaultdict(list)
    for race in races:
        groups[race[BASELINE][column]].append(race)
    print_table(title, ['', 'Queries', *(f'`{strategy}`' for strategy in strategies)],
                ([name, len(group), *(geomean(gain(race, strategy, BASELINE, figure) for race in group)
                                      for strategy in strategies)]
                 for name, group in [*groups.items(), ('All', races)]))


def best(races: list[Race], gain_of: Callable[[Race], float]) -> list[object]:
    race = max(races, key=gain_of)
    return [gain_of(race), f'{race[OURS]["graph"]} {race[OURS]["query"]}']


def best_cases(races: list[Race], rival: str) -> list[object]:
    return [f'`{rival}`', *best(races, lambda race: gain(race, rival, BASELINE, 'edge_walks')),
            sum(gain(race, rival, OURS, 'edge_walks') > 2 for race in races),
            sum(gain(race, rival, OURS, 'time_ms') > 2 for race in races),
            *best(races, lambda race: gain(race, rival, OURS, 'time_ms'))]


def dangling_rows(n: int) -> None:
    """Each two neighbours of the chain join to n² rows, and all three to one."""
    edges = scratch('dangling.tsv')
    edges.write_text('source\tlabel\ttarget\nw\tr\tx\nx\ts\ty\ny\tt\tz\n' + ''.join(
        f'a{i}\tr\thub\nhub\ts\tb{i}\nc{i}\ts\tcentre\ncentre\tt\td{i}\n' for i in range(n)))
    results = ((query, switches, planarium('query', '-g', edges, '--count', '--threads', 1, '--repeat', 3,
                                           *switches.split(), query)[0])
               for query in ['?w r ?x . ?x s ?y . ?y t ?z', '?w r/s/t ?z']
               for switches in ['-s yannakakis', '-s default', '--set adaptive.reduce=false'])
    print_table(f'A chain with {n:,} dangling edges at each hub', ['Query', 'Strategy', 'Edge walks', 'ms'],
                ([f'`{query}`', f'`{switches}`', result['stats']['edge_walks'], total_ms(result)]
                 for query, switches, result in results))


def main() -> int:
    everything = run_races()
    races = [race for race in everything if all(row['status'] == 'ok' for row in race.values())]
    rivals = [strategy for strategy in races[0] if strategy not in (BASELINE, OURS)]
    gains_by(races, 'family', 'edge_walks', 'Times fewer edge walks than `alpha-ra`, by template')
    gains_by(races, 'graph', 'edge_walks', 'Times fewer edge walks than `alpha-ra`, by graph')
    gains_by(races, 'graph', 'time_ms', 'Times faster than `alpha-ra`, by graph')
    print_table('Each rival at its best',
                ['', 'Fewer walks than `alpha-ra`', 'On', 'Queries with half the walks of `default`',
                 'With half its time', 'Faster than `default`', 'On'], (best_cases(races, rival) for rival in rivals))
    print_table('Left out above, as not all finished', ['Graph', 'Query', 'Strategy', 'Status'],
                ([row['graph'], row['query'], f'`{row["strategy"]}`', row['status']]
                 for race in everything for row in race.values() if row['status'] != 'ok'))
    dangling_rows(20_000)
    met = all(any(gain(race, rival, BASELINE, 'edge_walks') >= 10 for race in races) for rival in rivals)
    print(f'\nThe targets are {"met" if met else "missed"}.')
    return 0 if met else 1


if __name__ == '__main__':
    sys.exit(main())
