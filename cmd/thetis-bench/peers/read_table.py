"""Read a CSV file with pyarrow and dictionary-encode its first two columns, and print the time without the imports.

Arguments: the file, the threads, the MiB in a block, and whether to encode `during` the reading or `after` it.
During the reading, each block gets a dictionary of its own, and they are not unified.
"""

import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pyarrow as pa
import pyarrow.compute
import pyarrow.csv


def main(path: str, threads: str, block_mib: str, when: str) -> None:
    pa.set_cpu_count(int(threads))
    with open(path, encoding="utf-8") as file:
        keys = file.readline().split(",")[:2]
    key_type = pa.dictionary(pa.int32(), pa.string()) if when == "during" else None
    print("ready", flush=True)
    started = time.perf_counter()
    table = pyarrow.csv.read_csv(
        pa.memory_map(path),
        read_options=pyarrow.csv.ReadOptions(block_size=int(block_mib) << 20),
        convert_options=pyarrow.csv.ConvertOptions(
            check_utf8=False, column_types=dict.fromkeys(keys, key_type) if key_type else None
        ),
    )
    if when == "after":
        with ThreadPoolExecutor(int(threads)) as pool:
            list(pool.map(pyarrow.compute.dictionary_encode, [table[key] for key in keys]))
    print(json.dumps({"Seconds": time.perf_counter() - started, "Finished": True}))


main(*sys.argv[1:])
