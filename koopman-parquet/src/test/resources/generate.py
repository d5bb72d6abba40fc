"""Writes the files of ParquetFormatTest into this folder, with PyArrow. Row k of each holds a closed form of k."""
import datetime
import decimal

import pyarrow as pa
import pyarrow.parquet as pq

rows = range(40)
table = pa.table({
    "time": pa.array([datetime.datetime(2024, 3, 1) + datetime.timedelta(seconds=k / 4) for k in rows], pa.timestamp("ms")),
    "real": [None if k == 39 else k / 8 for k in rows],
    "single": pa.array([-k / 4 for k in rows], pa.float32()),
    "whole": pa.array([k * k - 100 for k in rows], pa.int32()),
    "unsigned": pa.array([2**63 + 2048 * k for k in rows], pa.uint64()),
    "money": pa.array([decimal.Decimal(k - 20) / 100 for k in rows], pa.decimal128(7, 2)),
    "run": ["first" if k < 20 else "fir" for k in rows],
    "pose": [{"x": 2.0 * k} for k in rows],
    "list": [[k, k] for k in rows],
    "nothing": pa.nulls(40),
})
bare = dict(store_schema=False, write_statistics=False)
pq.write_table(table, "snappy.parquet", row_group_size=25, **bare)
pq.write_table(table, "gzip.parquet", compression="gzip", use_dictionary=False, use_deprecated_int96_timestamps=True, **bare)
pq.write_table(table, "zstd.parquet", compression="zstd", data_page_version="2.0", write_page_checksum=True, **bare)
pq.write_table(table, "lz4.parquet", compression="lz4", store_decimal_as_integer=True, **bare)
pq.write_table(table, "delta.parquet", compression="none", use_dictionary=False, data_page_version="2.0", **bare, column_encoding={
    "time": "DELTA_BINARY_PACKED", "whole": "DELTA_BINARY_PACKED", "real": "BYTE_STREAM_SPLIT", "run": "DELTA_BYTE_ARRAY"})
pq.write_table(table.select(["real"]), "brotli.parquet", compression="brotli", **bare)
