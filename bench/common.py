"""What the benchmarks share. Each prints Markdown tables, which the docs quote."""
import json
import re
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / 'shared'
PROGRAM = ROOT / 'build' / 'planarium'

Record = dict[str, Any]


def scratch(name: str) -> Path:
    """A path for generated data, which is kept between runs."""
    folder = ROOT / 'build' / 'bench'
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name


def generated(edges: int, changes: str = '') -> Path:
    """A snapshot of an acyclic graph with four edges a node and eight labels, but for changes such as `cycles=0.5`."""
    settings = {'nodes': edges // 4, 'edges': edges, 'labels': 8, 'cycles': 0, 'skew': 0.5}
    settings |= {key: float(value) for key, value in re.findall(r'([\w-]+)=([^,]+)', changes)}
    path = scratch(f'generated-{edges}{changes and "-"}{changes}.plm')
    recipe = 'generate:' + ','.join(f'{key}={value:.10g}' for key, value in settings.items())
    if not path.exists():
        subprocess.run([PROGRAM, 'convert', '-g', recipe, path], check=True, stdout=subprocess.DEVNULL)
    return path


def json_lines(text: str) -> list[Record]:
    return [json.loads(line) for line in text.splitlines() if line.strip()]


def planarium(command: str, *arguments: object) -> list[Record]:
    """Runs a command with --json, and returns its objects. A failure raises."""
    done = subprocess.run([str(PROGRAM), command, '--json', *map(str, arguments)],
                          check=True, stdout=subprocess.PIPE, text=True)
    return json_lines(done.stdout)


def total_ms(result: Record) -> float:
    """A query's time, with its optimization."""
    return float(result['stats']['optimize_ms'] + result['stats']['execute_ms'])


def geomean(values: Iterable[float]) -> float:
    return geometric_mean(list(values))


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[min(len(values) - 1, int(share * len(values)))]


def cell(value: object) -> str:
    if isinstance(value, float):
        return f'{value:,.0f}' if value >= 100 else f'{value:.3g}'
    return f'{value:,}' if isinstance(value, int) else str(value).replace('|', '\\|')


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f'\n### {title}\n\n| {" | ".join(headings)} |\n|{"---|" * len(headings)}')
    for row in rows:
        print(f'| {" | ".join(map(cell, row))} |', flush=True)
