#!/usr/bin/python3
"""Writes the files beside it, for the subclasses of BinaryFileTest. It needs Debian's python3-h5py and python3-netcdf4.

Unless a comment says otherwise, an array counts 0, 1, 2, … in row-major order. The files are gzipped.
"""
import gzip
import os

import h5py
import netCDF4
import numpy as np

os.chdir(os.path.dirname(os.path.abspath(__file__)))


def counting(*shape, dtype="f8"):
    return np.arange(np.prod(shape)).reshape(shape).astype(dtype)


def pack(name):
    with open(name, "rb") as plain, open(name + ".gz", "wb") as packed:
        packed.write(gzip.compress(plain.read(), mtime=0))
    os.remove(name)


for version in "earliest", "latest":
    with h5py.File(f"{version}.h5", "w", libver=version) as file:
        grid = counting(7, 5)
        file.create_dataset("bounded", data=grid, chunks=(2, 2), maxshape=(20, 9))
        file.create_dataset("paged", data=grid, chunks=(1, 1), maxshape=(400, 9))
        file.create_dataset("rows", data=grid, chunks=(2, 2), maxshape=(None, 9), compression="gzip", shuffle=True)
        file.create_dataset("columns", data=grid, chunks=(2, 2), maxshape=(9, None))
        file.create_dataset("both", data=grid, chunks=(2, 2), maxshape=(None, None), compression="lzf")
        file.create_dataset("cube", data=counting(3, 4, 5, dtype=">i2"), chunks=(2, 3, 2), maxshape=(6, None, 8))
        file.create_dataset("long", data=counting(300, dtype="u2"), chunks=(1,), maxshape=(None,), fletcher32=True)
        file.create_dataset("single", data=grid, chunks=grid.shape, compression="gzip")
        early = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
        file.create_dataset("implicit", data=grid, chunks=(2, 2), maxshape=(20, 9), dcpl=early)
        skipped = file.create_dataset("skipped", (4,), "<f8", chunks=(4,), compression="gzip", shuffle=True)
        skipped.id.write_direct_chunk((0,), counting(4).tobytes(), filter_mask=3)

        # These have -1 but for the rows 2 and 299.
        for name, most in ("holes", None), ("bounded_holes", 3000):
            holes = file.create_dataset(name, (300,), "f4", chunks=(1,), maxshape=(most,), fillvalue=-1)
            holes[2], holes[299] = 2, 299
        file.create_dataset("checked", data=np.frombuffer(b"CHECKSUM", "u1"), chunks=(8,), fletcher32=True)
        file.create_dataset("scaled", data=counting(8, dtype="i4"), scaleoffset=0)
        file.create_dataset("unwritten", (8,), "f8")
        layout = h5py.VirtualLayout((7, 5), "f8")
        layout[:] = h5py.VirtualSource(file["single"])
        file.create_virtual_dataset("virtual", layout)
    pack(f"{version}.h5")

with h5py.File("records.h5", "w") as file:
    fields = [("time", "S19"), ("episode", h5py.string_dtype()), ("a", ">f4"), ("on", "?"), ("v", "i2", (2,)), ("z", "c16")]
    rows = [(f"2024-03-29 14:3{k}:00", "é", k / 2, k == 1, (k, -k), 1j * k) for k in range(3)]
    file.create_dataset("rig/log", data=np.array(rows, fields), chunks=(2,), maxshape=(None,))
pack("records.h5")

# But for time and h, each variable of numbers reads as 1, 3 and two missing values.
for name, kind in ("cdf1", "CLASSIC"), ("cdf2", "64BIT_OFFSET"), ("cdf5", "64BIT_DATA"), ("netcdf4", None):
    with netCDF4.Dataset(f"{name}.nc", "w", format=f"NETCDF3_{kind}" if kind else "NETCDF4") as file:
        file.title = "test"
        for dimension, length in ("time", None), ("x", 3), ("n", 4):
            file.createDimension(dimension, length)

        def variable(name, dtype, values, dimensions=("n",), fill=None, **attributes):
            made = file.createVariable(name, dtype, dimensions, fill_value=fill)
            made.set_auto_maskandscale(False)
            made.setncatts(attributes)
            made[: len(values)] = np.array(values).astype(dtype)

        variable("time", "f8", [0, 2, 4, 6], ("time",), units="hours since 2024-01-01")
        variable("h", "i2", counting(4, 3), ("time", "x"))
        variable("label", "S1", list("abcd"))
        variable("default_fill", "f4", [1, 3])
        variable("default_fill_packed", "i2", [2, 6], scale_factor=0.5)
        variable("fill", "i4", [1, 3, -5, -5], fill=-5)
        variable("codes", "f4", [1, 3, -999.9, 99], missing_value=[-999.9, 99])
        variable("range", "i2", [-2, 2, -3, 3], valid_range=np.int16([-2, 2]), scale_factor=0.5, add_offset=2.0)
        variable("unpacked_range", "i2", [10, 30, 9, 31], valid_range=np.float32([1, 3]), scale_factor=0.1)
        variable("bounds", "f8", [1, 3, 0, 4], valid_min=1.0, valid_max=3.0)
        variable("unsigned", "i1", [127, 129, 255, 255], fill=-1, _Unsigned="true", add_offset=-126.0)
    pack(f"{name}.nc")

# A variable that is alone in its records is not padded.
with netCDF4.Dataset("unpadded.nc", "w", format="NETCDF3_CLASSIC") as file:
    file.createDimension("time", None)
    file.createDimension("x", 3)
    file.createVariable("h", "i1", ("time", "x"))[:] = counting(4, 3)
pack("unpadded.nc")


# For FieldsTest: u is 100 k + 10 i + j in month k, and v is its negative. Time is the middle axis. One cell is land.
with netCDF4.Dataset("field.nc", "w", format="NETCDF3_CLASSIC") as file:
    for name, length in (("lat", 2), ("epoch", 4), ("lon", 3), ("ends", 2)):
        file.createDimension(name, length)
    file.createVariable("lat", "f4", ("lat",))[:] = [60, 0]
    file["lat"].units = "degrees_north"
    file.createVariable("epoch", "f8", ("epoch",))[:] = [15.5, 45, 74.5, 105]
    file["epoch"].setncatts({"units": "days since 2000-01-01", "calendar": "noleap", "bounds": "limits"})
    file.createVariable("limits", "f8", ("epoch", "ends"))[:] = 0
    file.createVariable("area", "f4", ("lon",))[:] = [1, 4, 0]
    file.createVariable("wind", "f4", ("epoch",))[:] = [3, 1, 4, 1]
    i, k, j = np.indices((2, 4, 3))
    for name, sign in (("u", 1), ("v", -1)):
        values = np.ma.masked_where((i == 0) & (j == 1), sign * (100 * k + 10 * i + j))
        file.createVariable(name, "i2", ("lat", "epoch", "lon"), fill_value=999)[:] = values
pack("field.nc")
