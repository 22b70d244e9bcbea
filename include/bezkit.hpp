// bezkit for C++17: owning types and exceptions over bezkit.h, which documents the operations. MIT OR Apache-2.0.
// Include this file alone. Those in bezkit/ hold one topic each, and define members that others declare.
#ifndef BEZKIT_HPP
#define BEZKIT_HPP

#include "bezkit/analysis.hpp"
#include "bezkit/arrays.hpp"
#include "bezkit/basis.hpp"
#include "bezkit/comparison.hpp"
#include "bezkit/context.hpp"
#include "bezkit/conversion.hpp"
#include "bezkit/field.hpp"
#include "bezkit/file.hpp"
#include "bezkit/geometry.hpp"
#include "bezkit/mesh.hpp"
#include "bezkit/model.hpp"
#include "bezkit/model_analysis.hpp"
#include "bezkit/model_check.hpp"
#include "bezkit/model_mesh.hpp"
#include "bezkit/parameter_map.hpp"
#include "bezkit/plan.hpp"
#include "bezkit/reduction.hpp"

#endif
