"""The Python side of `koopman-bench/run peers`, which puts data.npy and centers.npy beside this file.

    peers.py peak
    peers.py numpy|libraries WORKLOAD EPISODES PATIENCE

Prints a name, a tab and a number for each measurement. A call slower than PATIENCE seconds is timed once.
"""
import importlib
import sys
import timeit
import warnings
from pathlib import Path

import numpy as np
import scipy.linalg
from scipy.spatial.distance import cdist

windows = np.lib.stride_tricks.sliding_window_view


def load(name):
    return np.ascontiguousarray(np.load(Path(__file__).with_name(name)))


def flat(episodes):
    """Joins the episodes of an array of episode, time, channel."""
    return episodes.reshape(-1, episodes.shape[2])


class Contender:
    """A method for each workload that it can do, which prepares the arguments and returns the call to be timed."""

    def __init__(self, data, library=None):
        self.data = data
        self.library = library
        self.starts = data[: len(data) // 2, 0]
        self.steps = data.shape[1] - 1


class NumPy(Contender):
    @staticmethod
    def regress(now, later):
        return np.linalg.lstsq(flat(now), flat(later), rcond=None)[0]

    @staticmethod
    def monomials(states):
        p, q = states[..., 0], states[..., 1]
        return np.stack((np.ones_like(p), p, q, p * p, p * q, q * q), axis=-1)

    def slow_manifold(self):
        def fit():
            lifted = self.monomials(self.data)
            return self.regress(lifted[:, :-1], lifted[:, 1:])

        return fit

    def van_der_pol(self):
        centers = load("centers.npy")
        states, inputs = self.data[..., :2], self.data[..., 2:]

        def fit():
            r2 = cdist(flat(states), centers, "sqeuclidean").reshape(len(states), -1, len(centers))
            splines = np.log(r2 + np.finfo(float).tiny)
            splines *= r2
            splines /= 2
            lifted = np.dstack((states, splines, inputs))
            return self.regress(lifted[:, :-1], lifted[:, 1:, :-1])

        return fit

    def fourier(self):
        frequencies = np.random.default_rng(1).normal(0, np.sqrt(2 * 0.05), (3, 250))

        def fit():
            angles = self.data @ frequencies
            lifted = np.dstack((self.data, np.cos(angles), np.sin(angles)))
            return self.regress(lifted[:, :-1], lifted[:, 1:])

        return fit

    def wide(self):
        snapshots = self.data[0].T

        def fit():
            left, sigma, right = np.linalg.svd(snapshots[:, :-1], full_matrices=False)
            image = snapshots[:, 1:] @ (right[:21].T / sigma[:21])
            eigenvalues, eigenvectors = np.linalg.eig(left[:, :21].T @ image)
            return eigenvalues, image @ eigenvectors

        return fit

    def mirror(self):
        def fit():
            past = windows(self.data[:, :-1], 81, axis=1)
            return self.regress(past.reshape(*past.shape[:2], -1), self.data[:, 81:, :3])

        return fit

    def havok(self):
        def fit():
            left, _, _ = np.linalg.svd(windows(self.data.ravel(), 100), full_matrices=False)
            slopes = np.gradient(left[:, :14], 0.001, axis=0)
            return np.linalg.lstsq(left[:, :15], slopes, rcond=None)

        return fit

    def kernel(self):
        now, later = flat(self.data[:, :-1]), flat(self.data[:, 1:])

        def gaussian(points):
            return np.exp(cdist(points, now, "sqeuclidean") / (-2 * 10**2))

        def fit():
            energies, components = scipy.linalg.eigh(gaussian(now), subset_by_index=(len(now) - 50, len(now) - 1))
            components /= np.sqrt(energies)
            return np.linalg.eig(components.T @ gaussian(later) @ components)

        return fit

    def simulate(self):
        operator = self.slow_manifold()().T

        def run():
            states = np.empty((len(self.starts), self.steps, 2))
            for start, rows in zip(self.starts, states):
                lifted = self.monomials(start)
                for step in range(self.steps):
                    lifted = operator @ lifted
                    rows[step] = lifted[1:3]
            return states

        return run

    def step(self):
        operator, state = self.slow_manifold()().T, self.starts[0]
        return lambda: (operator @ self.monomials(state))[1:3]


class PyKoopman(Contender):
    def fitting(self, observables, regressor, states=None, inputs=None):
        now, later = flat(self.data[:, :-1, :states]), flat(self.data[:, 1:, :states])
        return lambda: self.library.Koopman(observables=observables, regressor=regressor).fit(now, y=later, u=inputs)

    def slow_manifold(self):
        return self.fitting(self.library.observables.Polynomial(degree=2), self.library.regression.EDMD())

    def van_der_pol(self):
        splines = self.library.observables.RadialBasisFunction(
            rbf_type="thinplate", n_centers=100, centers=load("centers.npy").T
        )
        return self.fitting(splines, self.library.regression.EDMDc(), 2, flat(self.data[:, :-1, 2:]))

    def fourier(self):
        features = self.library.observables.RandomFourierFeatures(D=250, gamma=0.05, random_state=1)
        return self.fitting(features, self.library.regression.EDMD())

    def havok(self):
        delays = self.library.observables.TimeDelay(delay=1, n_delays=99)
        regressor = self.library.regression.HAVOK(svd_rank=15)
        return lambda: self.library.KoopmanContinuous(delays, regressor=regressor).fit(self.data[0], dt=0.001)

    def kernel(self):
        from sklearn.gaussian_process import kernels

        return self.fitting(None, self.library.regression.KDMD(svd_rank=50, kernel=kernels.RBF(length_scale=10)))

    def simulate(self):
        model = self.slow_manifold()()
        return lambda: [model.simulate(start, n_steps=self.steps) for start in self.starts]

    def step(self):
        model, state = self.slow_manifold()(), self.starts[:1]
        return lambda: model.predict(state)


class Pykoop(Contender):
    def fitting(self, lifting, inputs=0):
        labels = np.repeat(np.arange(len(self.data)), self.data.shape[1])
        table = np.column_stack((labels, flat(self.data)))
        pipeline = self.library.KoopmanPipeline(lifting_functions=[("lifting", lifting)], regressor=self.library.Edmd())
        return lambda: pipeline.fit(table, n_inputs=inputs, episode_feature=True)

    def slow_manifold(self):
        return self.fitting(self.library.PolynomialLiftingFn(order=2))

    def van_der_pol(self):
        splines = self.library.RbfLiftingFn(rbf="thin_plate", centers=self.library.DataCenters(load("centers.npy")))
        return self.fitting(self.library.SplitPipeline(lifting_functions_state=[("splines", splines)]), inputs=1)

    def fourier(self):
        kernel = self.library.RandomFourierKernelApprox(
            method="weight_only", n_components=250, shape=0.05, random_state=1
        )
        return self.fitting(self.library.KernelApproxLiftingFn(kernel_approx=kernel))

    def mirror(self):
        return self.fitting(self.library.DelayLiftingFn(n_delays_state=80, n_delays_input=80), inputs=3)


class PyDMD(Contender):
    def wide(self):
        return lambda: self.library.DMD(svd_rank=21).fit(self.data[0].T).modes


LIBRARIES = {"PyKoopman": PyKoopman, "pykoop": Pykoop, "PyDMD": PyDMD}


def best_time(call, patience):
    """The best of three rounds, each of as many calls as take about 50 ms."""
    first = timeit.timeit(call, number=1)
    if first > patience:
        return first
    calls = max(1, int(0.05 / first))
    return min(first, min(timeit.repeat(call, number=calls, repeat=2 if calls == 1 else 3)) / calls)


def peak():
    size = 2048
    a, b = np.random.default_rng(1).random((2, size, size))
    seconds = min(timeit.repeat(lambda: a @ b, number=1, repeat=4))
    print(f"NumPy {np.__version__}\t{2 * size**3 / seconds}")


def measure(who, workload, episodes, patience):
    table = load("data.npy")
    data = table.reshape(int(episodes), -1, table.size // len(table))
    method = workload.replace("-", "_")
    if who == "numpy":
        print(f"NumPy\t{best_time(getattr(NumPy(data), method)(), float(patience))}")
        return
    for name, contender in LIBRARIES.items():
        if hasattr(contender, method):
            try:
                call = getattr(contender(data, importlib.import_module(name.lower())), method)()
                print(f"{name}\t{best_time(call, float(patience))}")
            except Exception as failure:  # One library's absence or fault leaves the others to be measured.
                print(f"{name} is left out of {workload}: {failure!r}")


if __name__ == "__main__":
    warnings.filterwarnings("ignore")
    if sys.argv[1] == "peak":
        peak()
    else:
        measure(*sys.argv[1:])
