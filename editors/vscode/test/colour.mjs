// How far apart two colours look. Each is [r, g, b].

function luminance(colour) {
  const [r, g, b] = colour
    .map((channel) => channel / 255)
    .map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4));
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

/** WCAG's contrast ratio, from 1 to 21. */
export function contrast(one, other) {
  const levels = [one, other].map((colour) => luminance(colour) + 0.05);
  return Math.max(...levels) / Math.min(...levels);
}

export function distance(one, other) {
  return Math.hypot(...one.map((channel, index) => channel - other[index]));
}
