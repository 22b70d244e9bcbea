// The programs that colour each pixel. Positions are relative to the camera's target, which keeps them precise.

/** What a draw call shows. The names are those of the page's modes, and two more. */
export const SHOWS = [
  "flat",
  "dots",
  "part",
  "zebra",
  "reflection",
  "distance",
  "largest",
  "mean",
  "gaussian",
  "draft",
];

const PRELUDE = `#version 300 es
precision highp float;
${SHOWS.map((name, index) => `#define ${name.toUpperCase()} ${index}`).join("\n")}
`;

export const VERTEX_SHADER = `${PRELUDE}
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 values;
layout(location = 3) in vec3 colour;
uniform mat3 turn, axes;
uniform vec3 shift, scale, nudge;
uniform float comb, dotSize;
out vec3 point, outward, own;
// Outside a thin triangle these would be extrapolated to anything.
centroid out vec4 known;
centroid out vec2 missing;

void main() {
  point = turn * (position + comb * normal) + shift;
  outward = turn * normal;
  own = colour;
  missing = vec2(lessThan(values.yz, vec2(-5e29)));
  known = vec4(values * (1.0 - missing.xxy), 0.0);
  known.w = known.x * known.y;
  gl_Position = vec4((point * axes + nudge) * scale, 1.0);
  gl_PointSize = dotSize;
}`;

export const FRAGMENT_SHADER = `${PRELUDE}
in vec3 point, outward, own;
centroid in vec4 known;
centroid in vec2 missing;
uniform mat3 axes;
uniform highp int shows;
uniform bool isLine;
uniform vec4 paint;
uniform vec3 palette[7], notKnown, tooFar, direction, middle, range;
uniform float radius, stripes, tolerance;
out vec4 pixel;

// How bright a stripe of some width is. Stripes that are finer than a pixel blend into their mean.
float stripe(float angle, float width) {
  float phase = stripes * angle / 6.2831853;
  float blur = max(stripes * length(fwidth(vec2(cos(angle), sin(angle)))) / 6.2831853, 1e-4);
  float sharp = clamp((0.5 * width - abs(fract(phase) - 0.5)) / blur + 0.5, 0.0, 1.0);
  return mix(sharp, width, smoothstep(0.3, 0.7, blur));
}

// The ray from an eye in front of the model, after the surface has mirrored it.
vec3 mirrored(vec3 normal) {
  return reflect(normalize(point - 4.0 * radius * axes[2]), normal);
}

// The lights are parallel tubes around the model, on a cylinder of twice its radius.
float lights(vec3 normal) {
  vec3 a = direction.yzx, b = direction.zxy, ray = mirrored(normal), start = (point - middle) / radius;
  vec2 from = vec2(dot(start, a), dot(start, b)), way = normalize(vec2(dot(ray, a), dot(ray, b)) + 1e-9);
  float along = dot(from, way);
  vec2 hit = from + way * (sqrt(along * along + 4.0 - dot(from, from)) - along);
  return stripe(atan(hit.y, hit.x), 0.16);
}

vec3 graded(vec3 normal) {
  float value = shows == DISTANCE ? known.z
    : shows == LARGEST ? max(-known.x, known.y)
    : shows == MEAN ? 0.5 * (known.x + known.y)
    : shows == GAUSSIAN ? known.w
    : degrees(asin(clamp(dot(normal, direction), -1.0, 1.0)));
  if (shows != DRAFT && (shows == DISTANCE ? missing.y : missing.x) > 0.0) {
    return notKnown * (mod(gl_FragCoord.x + gl_FragCoord.y, 10.0) < 4.0 ? 0.7 : 1.0);
  }
  if (shows == DISTANCE && tolerance > 0.0 && value > tolerance) return tooFar;
  float raised = sign(value) * pow(max(abs(value), 1e-36), range.z);
  float place = 6.0 * clamp((raised - range.x) / (range.y - range.x), 0.0, 1.0);
  int below = min(int(place), 5);
  return mix(palette[below], palette[below + 1], place - float(below));
}

void main() {
  if (shows == DOTS && length(gl_PointCoord - 0.5) > 0.5) discard;
  if (shows <= DOTS) {
    pixel = vec4(paint.rgb * paint.a, paint.a);
    return;
  }
  vec3 normal = normalize(outward + 1e-20), seen = normal * axes;
  seen *= seen.z < 0.0 ? -1.0 : 1.0;
  float light = 0.55 * max(dot(seen, vec3(-0.39, 0.55, 0.74)), 0.0) + 0.45 * seen.z;
  vec3 colour;
  if (shows == PART) {
    colour = own * (0.36 + 0.7 * light) + 0.16 * pow(max(dot(seen, vec3(-0.21, 0.29, 0.93)), 0.0), 50.0);
  } else if (shows == ZEBRA) {
    float white = stripe(asin(clamp(dot(mirrored(normal), direction), -1.0, 1.0)), 0.5);
    colour = mix(vec3(0.07, 0.08, 0.1), vec3(0.76 + 0.24 * light), white);
  } else if (shows == REFLECTION) {
    colour = mix(vec3(0.16, 0.25, 0.38) * (0.45 + 0.9 * light), vec3(1.0), lights(normal));
  } else {
    // Faint shading shows the form, and keeps the colours close to those of the legend.
    colour = graded(normal) * (isLine ? 1.0 : 0.68 + 0.34 * light);
  }
  pixel = vec4(min(colour, 1.0), 1.0);
}`;
