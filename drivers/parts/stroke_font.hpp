#pragma once

#include "drivers/shapes/part.hpp"

// Letters of single lines, for a marker: Latin with its accents, and Cyrillic.
namespace steelpost::drivers {

// From one character to the next, as a share of a capital's height.
inline constexpr double kGlyphPitch = 0.8;

bool font_has(std::uint32_t character);

// The strokes of each character, in the coordinates of the mark's view. One that the font lacks is a box. In o and h
// the text is flipped within its own height, since those views are drawn as their viewer does not see them.
std::vector<std::vector<Contour>> character_strokes(const Mark& mark);
std::vector<Contour> text_strokes(const Mark& mark);

}  // namespace steelpost::drivers
