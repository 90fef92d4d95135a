#include "drivers/parts/stroke_font.hpp"

namespace steelpost::drivers {
namespace {

// A stroke is a row of points, each two hexadecimal digits: x from 0 to 4, and y with the baseline at 2, small letters
// up to 8 and capitals up to a. Blanks part the strokes.
struct Drawn {
  char32_t character;
  std::string_view strokes;
};

// clang-format off
constexpr auto kDrawn = std::to_array<Drawn>({
    {U'!', "2a25 2322"}, {U'"', "1a18 3a38"}, {U'#', "1a12 3a32 0747 0545"}, {U'$', "49190807163645443303 2a22"},
    {U'%', "4a02 0a1a18080a 3444423234"}, {U'&', "4218192a39380403122245"}, {U'\'', "2a28"}, {U'(', "3b191331"},
    {U')', "1b393311"}, {U'*', "2824 0745 4705"}, {U'+', "2824 0646"}, {U',', "232211"}, {U'-', "0646"},
    {U'.', "2322"}, {U'/', "4a02"}, {U'0', "1203091a3a49433212 1438"}, {U'1', "082a22"}, {U'2', "091a3a49470242"},
    {U'3', "091a3a49473626 364543321203"}, {U'4', "323a0444"}, {U'5', "4a0a07374643321203"},
    {U'6', "3a2a0803123243463707"}, {U'7', "0a4a12"}, {U'8', "1607091a3a4947361605031232434536"},
    {U'9', "122244493a1a09061545"}, {U':', "2726 2322"}, {U';', "2726 232211"}, {U'<', "490643"}, {U'=', "0747 0545"},
    {U'>', "094603"}, {U'?', "091a3a49482625 2322"}, {U'@', "45252747 45493a1a09031242"}, {U'A', "022a42 1535"},
    {U'B', "020a3a49473606 3645433202"}, {U'C', "493a1a0903123243"}, {U'D', "020a2a48442202"},
    {U'E', "4a0a0242 0636"}, {U'F', "4a0a02 0636"}, {U'G', "493a1a09031232434626"}, {U'H', "0a02 0646 4a42"},
    {U'I', "1a3a 2a22 1232"}, {U'J', "2a4a43321203"}, {U'K', "0a02 4a05 1642"}, {U'L', "0a0242"},
    {U'M', "020a264a42"}, {U'N', "020a424a"}, {U'O', "1203091a3a49433212"}, {U'P', "020a3a49473606"},
    {U'Q', "1203091a3a49433212 2441"}, {U'R', "020a3a49473606 2642"}, {U'S', "493a1a090716364543321203"},
    {U'T', "0a4a 2a22"}, {U'U', "0a031232434a"}, {U'V', "0a224a"}, {U'W', "0a1227324a"}, {U'X', "0a42 4a02"},
    {U'Y', "0a264a 2622"}, {U'Z', "0a4a0242"}, {U'[', "3b1b1131"}, {U'\\', "0a42"}, {U']', "1b3b3111"},
    {U'^', "182a38"}, {U'_', "0141"}, {U'`', "1a38"}, {U'a', "18384742 461605031242"}, {U'b', "0a023243473808"},
    {U'c', "481807031242"}, {U'd', "4a421203071848"}, {U'e', "054547381807031242"}, {U'f', "4a2a1912 0838"},
    {U'g', "421203071848413010"}, {U'h', "0a02 08384742"}, {U'i', "182822 2a2b"}, {U'j', "2838312010 3a3b"},
    {U'k', "0a02 4804 1542"}, {U'l', "1a2a2332"}, {U'm', "0208384742 2822"}, {U'n', "0208384742"},
    {U'o', "120307183847433212"}, {U'p', "00083847433202"}, {U'q', "40481807031242"}, {U'r', "0802 062848"},
    {U's', "48180706153544433202"}, {U't', "1a132242 0838"}, {U'u', "0803124248"}, {U'v', "082248"},
    {U'w', "0812263248"}, {U'x', "0842 4802"}, {U'y', "0822 48221000"}, {U'z', "08480242"}, {U'{', "3b2a2716252231"},
    {U'|', "2b21"}, {U'}', "1b2a2736252211"}, {U'~', "06173546"}, {U'°', "1a3a38181a"}, {U'±', "2925 0747 0343"},
    {U'²', "1a3a38181636"}, {U'³', "1a3a3616 2838"}, {U'µ', "0008 03123243 4842"}, {U'·', "2625"},
    {U'Æ', "022a4a 2a2242 1646"}, {U'×', "0844 4804"}, {U'Ø', "1203091a3a49433212 4b01"}, {U'Þ', "0a02 083847453404"},
    {U'ß', "02091a2a39382645433222"}, {U'æ', "082822 25050242 28484525"}, {U'ø', "120307183847433212 4901"},
    {U'þ', "0a00 083847433202"}, {U'Đ', "121a3a49433212 0626"}, {U'đ', "4a421203071848 2949"}, {U'ı', "182822"},
    {U'Ł', "1a1242 0537"}, {U'ł', "2a22 1537"}, {U'Œ', "4a1a09031242 2a22 2646"}, {U'œ', "28080242 2228484525"},
    {U'Ђ', "0a3a 1a12 1737464332"}, {U'Є', "493a1a0903123243 0636"}, {U'Љ', "02131a2a224253564727"},
    {U'Њ', "0a02 2a224253554606"}, {U'Ћ', "0a3a 1a12 17374642"}, {U'Џ', "0a02424a 2220"}, {U'Б', "4a0a023243463707"},
    {U'Г', "4a0a02"}, {U'Д', "01024241 122a3a32"}, {U'Ж', "0a42 4a02 2a22"}, {U'З', "091a3a49473616 364543321203"},
    {U'И', "0a024a42"}, {U'Л', "02131a4a42"}, {U'П', "020a4a42"}, {U'У', "0a25 4a1202"},
    {U'Ф', "2a22 190805143445483919"}, {U'Ц', "0a024240 3a32"}, {U'Ч', "0a071646 4a42"}, {U'Ш', "0a02424a 2a22"},
    {U'Щ', "0a025250 2a22 4a42"}, {U'Ъ', "0a1a123243463717"}, {U'Ы', "0a022233362707 4a42"}, {U'Ь', "0a023243463707"},
    {U'Э', "091a3a4943321203 1646"}, {U'Ю', "0a02 0626 3223293a4a59534232"}, {U'Я', "424a1a09071646 2602"},
    {U'Ґ', "4b4a0a02"}, {U'№', "020a222a 3848463638 3444"},
});
// clang-format on

// Each pair is a character and the one that it is drawn as, under that accent.
struct Accent {
  std::u32string_view pairs;
  std::string_view strokes;  // for a capital
};

constexpr auto kAccents = std::to_array<Accent>({
    {U"АAВBЕEКKМMНHОOРPСCТTХXІIЈJЅSÐĐ–-—-−-’'‘'“\"”\"⌀Ø∅Øμµ", ""},
    {U"ÄAËEÏIÖOÜUŸYäaëeïıöoüuÿyЁEЇI", "1b1c 3b3c"},
    {U"ÁAÉEÍIÓOÚUÝYĆCĹLŃNŔRŚSŹZáaéeíıóoúuýyćcńnŕrśsźzЃГЌK", "2b3c"},
    {U"ÀAÈEÌIÒOÙUàaèeìıòoùu", "2b1c"},
    {U"ÂAÊEÎIÔOÛUâaêeîıôoûu", "1b2c3b"},
    {U"ČCĎDĚEŇNŘRŠSŤTŽZĂAĞGčcěeňnřršsžzăağgЙИЎУ", "1c2b3c"},
    {U"ÃAÑNÕOãañnõo", "0b1c3b4c"},
    {U"ĀAĒEĪIŌOŪUāaēeīıōoūu", "1b3b"},
    {U"ÅAŮUåaůu", "2b1c2d3c2b"},
    {U"ŐOŰUőoűu", "1b2c 3b4c"},
    {U"ŻZĖEİIżzėe", "2b2c"},
    {U"ĽLľlďdťtĺl", "5c4a"},
    {U"ÇCŞSȘSŢTȚTĢGĶKĻLŅNçcşsșsţtțtģgķkļlņn", "223110"},
    {U"ĄAĘEĮIŲUąaęeįiųu", "423140"},
});

constexpr std::string_view kBox = "020a4a4202";

struct Letter {
  std::string_view body;
  std::string_view accent;
  bool is_low = false;  // the accent stands over a small letter
  double scale = 1;
};

std::optional<Letter> letter_of(char32_t character) {
  Letter made;
  // Most small Cyrillic letters are their capitals, only smaller.
  const char32_t capital = character >= U'а' && character <= U'я'   ? character - 0x20
                           : character >= U'ѐ' && character <= U'џ' ? character - 0x50
                           : character == U'ґ'                      ? U'Ґ'
                                                                    : character;
  if (capital != character) made.scale = 0.75;
  char32_t plain = capital;
  for (const Accent& accent : kAccents) {
    for (std::size_t index = 0; index < accent.pairs.size(); index += 2) {
      if (accent.pairs[index] != capital) continue;
      plain = accent.pairs[index + 1];
      made.accent = accent.strokes;
    }
  }
  const auto* drawn = std::ranges::find(kDrawn, plain, &Drawn::character);
  if (drawn == kDrawn.end()) return std::nullopt;
  made.body = drawn->strokes;
  made.is_low = (plain >= U'a' && plain <= U'z') || plain == U'ı';
  return made;
}

bool is_blank(char32_t character) { return character == U' ' || character == U'\t' || character == 0xA0; }

template <typename Place>
void add_strokes(std::string_view text, Place place, std::vector<Contour>& strokes) {
  const auto digit = [](char letter) { return static_cast<double>(letter <= '9' ? letter - '0' : letter - 'a' + 10); };
  while (!text.empty()) {
    const std::string_view points = text.substr(0, text.find(' '));
    const auto point = [&](std::size_t at) { return place(Point{digit(points[at]), digit(points[at + 1]) - 2}); };
    Contour& stroke = strokes.emplace_back();
    for (std::size_t at = 2; at < points.size(); at += 2) stroke.push_back({point(at - 2), point(at), {}});
    text.remove_prefix(std::min(text.size(), points.size() + 1));
  }
}

}  // namespace

bool font_has(std::uint32_t character) { return is_blank(character) || letter_of(character).has_value(); }

std::vector<std::vector<Contour>> character_strokes(const Mark& mark) {
  constexpr Point kUnit{0.14, 0.125};
  const bool flipped = mark.face == Face::o || mark.face == Face::h;
  const Point reading = kernel::turned({mark.height.mm, 0}, mark.angle);
  std::vector<std::vector<Contour>> characters;
  for (const std::uint32_t character : glyphs_of(mark.text)) {
    const double start = static_cast<double>(characters.size()) * kGlyphPitch;
    std::vector<Contour>& strokes = characters.emplace_back();
    if (is_blank(character)) continue;
    const Letter made = letter_of(character).value_or(Letter{kBox, ""});
    const auto place = [&](Point point) {
      const double up = point.y * kUnit.y * made.scale;
      return mark.at + reading * (start + point.x * kUnit.x) + left_of(reading) * (flipped ? 1 - up : up);
    };
    const auto place_accent = [&](Point point) {
      return place(point - Point{0, made.is_low && point.y > 0 ? 2.0 : 0});
    };
    add_strokes(made.body, place, strokes);
    add_strokes(made.accent, place_accent, strokes);
  }
  return characters;
}

std::vector<Contour> text_strokes(const Mark& mark) {
  std::vector<Contour> strokes;
  for (const std::vector<Contour>& character : character_strokes(mark)) {
    strokes.insert(strokes.end(), character.begin(), character.end());
  }
  return strokes;
}

}  // namespace steelpost::drivers
