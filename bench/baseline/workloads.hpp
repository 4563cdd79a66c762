// The benchmark workloads, generic in the scalar type.
#pragma once
#include <cmath>
#include <vector>

template <class T> T step(const std::vector<T>& x) {
  T r = 2.0;
  if (x[0] * x[0] + x[1] * x[1] < 2.0) r = r - 1.0;
  if (x[0] < x[1]) r = r - 1.0;
  return r;
}

template <class T> T crescent(const std::vector<T>& x) {
  T u = x[1] - 1.0;
  T q = x[0] * x[0] + u * u;
  T a = q + x[1] - 1.0, b = x[1] - q + 1.0;
  if (a > b) return a;
  return b;
}

template <class T> T neuron(const std::vector<T>& x) {
  T s = 0.0, y = 0.0;
  for (const T& input : x) {
    s = s * 0.8 + input;
    if (s > 0.5) {
      s = s - 1.0;
      y = y + s * s;
    } else {
      y = y + s * 0.1;
    }
  }
  return y;
}

inline double shock(int t) { return std::sin(1.7 * t * t); }

template <class T> T barrier(const std::vector<T>& x) {
  static const std::vector<double> z = [] {
    std::vector<double> v(250);
    for (int t = 0; t < 250; t++) v[t] = shock(t + 1);
    return v;
  }();
  T s = x[0];
  for (double zt : z) {
    s = s + s * x[1] * zt;
    if (s < x[2]) return T(0.0);
  }
  if (s > x[3]) return s - x[3];
  return T(0.0);
}

template <class T> T relax(const std::vector<T>& x) {
  constexpr int n = 7;
  T d[n];
  for (int j = 1; j < n; j++) d[j] = x[j];
  for (int i = 1; i < n; i++)
    for (int j = i + 1; j < n; j++) {
      T via = d[i] + x[i * n + j];
      if (via < d[j]) d[j] = via;
    }
  return d[n - 1];
}

template <class T> T wide(const std::vector<T>& x) {
  T s = 0.0;
  for (size_t i = 0; i + 1 < x.size(); i++) {
    T a = x[i + 1] - x[i] * x[i];
    s = s + a * a;
  }
  s = s * 0.001;
  T y = s;
  for (int k = 0; k < 6; k++)
    if (s > x[k]) y = y * 1.5 + x[k];
  return y;
}

template <class T> struct Workload {
  const char* name;
  T (*model)(const std::vector<T>&);
  std::vector<double> x;
  double sharpness;
};

template <class F> std::vector<double> tabulate(int n, F at) {
  std::vector<double> v(n);
  for (int i = 0; i < n; i++) v[i] = at(i);
  return v;
}

template <class T> std::vector<Workload<T>> workloads() {
  auto edge = [](int k) { return 0.6 * std::abs(k % 7 - k / 7) + 0.2 * std::sin(k); };
  return {
      {"step", step<T>, {1.0, 0.9}, 10},
      {"crescent", crescent<T>, {0.3, 0.1}, 10},
      {"neuron", neuron<T>, tabulate(14, [](int i) { return 0.3 + 0.05 * std::sin(i + 1); }), 2},
      {"barrier", barrier<T>, {100, 0.01, 85, 90}, 0.5},
      {"relax", relax<T>, tabulate(49, edge), 2},
      {"wide", wide<T>, tabulate(1000, [](int i) { return 0.5 * std::sin(i + 1); }), 2},
  };
}
