// Reduces a quintic curve to a cubic spline.
#include <bezkit.hpp>
#include <iostream>

int main() try {
    bezkit::Context cx;
    auto source = bezkit::Geometry::curve(cx, 5, {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1}, 2,
                                          {0, 0, 1, 3, 2, -1, 4, 4, 5, 0, 7, 2});
    auto cubic = source.reduce(cx, bezkit::Options(3, 1e-3));
    std::cout << "a cubic within " << cubic.bound << '\n';
} catch (const bezkit::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
