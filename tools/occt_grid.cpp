// Times Open CASCADE's evaluation of the surfaces in a text file, each on an even grid of SIDE x SIDE parameters.
// Usage: occt_grid FILE SIDE ORDER, where ORDER is 0 for points, or 1 for first derivatives too.
// Prints the seconds of the best of three runs, and the sum of all coordinates of the points.
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <sstream>
#include <vector>

struct Knots {
    TColStd_Array1OfReal values;
    TColStd_Array1OfInteger repeats;
};

static Knots read_knots(std::istream &words, int count) {
    std::vector<double> all(count);
    for (double &knot : all) words >> knot;
    std::vector<double> distinct = all;
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    Knots knots{{1, int(distinct.size())}, {1, int(distinct.size())}};
    for (int i = 1; i <= knots.values.Size(); i++) {
        knots.values(i) = distinct[i - 1];
        knots.repeats(i) = std::count(all.begin(), all.end(), distinct[i - 1]);
    }
    return knots;
}

static std::vector<Handle(Geom_BSplineSurface)> read_surfaces(const char *path) {
    std::ifstream file(path);
    std::stringstream words;
    for (std::string line; std::getline(file, line);) {
        if (line.rfind('#', 0) != 0) words << line << '\n';
    }
    std::vector<Handle(Geom_BSplineSurface)> surfaces;
    std::string kind, name;
    for (int p, q, rows, columns, rational; words >> kind >> name >> p >> q >> rows >> columns >> rational;) {
        Knots u = read_knots(words, rows + p + 1), v = read_knots(words, columns + q + 1);
        TColgp_Array2OfPnt poles(1, rows, 1, columns);
        TColStd_Array2OfReal weights(1, rows, 1, columns);
        weights.Init(1);
        for (int i = 1; i <= rows; i++) {
            for (int j = 1; j <= columns; j++) {
                for (int c = 1; c <= 3; c++) words >> poles(i, j).ChangeCoord().ChangeCoord(c);
                if (rational) words >> weights(i, j);
            }
        }
        surfaces.push_back(new Geom_BSplineSurface(poles, weights, u.values, v.values, u.repeats, v.repeats, p, q));
    }
    return surfaces;
}

int main(int, char **arguments) {
    const auto surfaces = read_surfaces(arguments[1]);
    const int side = std::stoi(arguments[2]), order = std::stoi(arguments[3]);
    double best = 1e300, sum = 0;
    for (int run = 0; run < 3; run++) {
        const auto start = std::chrono::steady_clock::now();
        sum = 0;
        for (const auto &surface : surfaces) {
            // The adaptor caches the polynomial of the last span, which makes it the fastest way to evaluate.
            GeomAdaptor_Surface adaptor(surface);
            double u0, u1, v0, v1;
            surface->Bounds(u0, u1, v0, v1);
            gp_Pnt point;
            gp_Vec along_u, along_v;
            for (int i = 0; i < side; i++) {
                for (int j = 0; j < side; j++) {
                    const double u = u0 + (u1 - u0) * (i + 0.5) / side, v = v0 + (v1 - v0) * (j + 0.5) / side;
                    order == 0 ? adaptor.D0(u, v, point) : adaptor.D1(u, v, point, along_u, along_v);
                    sum += point.X() + point.Y() + point.Z();
                }
            }
        }
        best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    std::printf("%.17g %.17g\n", best, sum);
}
