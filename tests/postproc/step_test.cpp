#include "postproc/formats/step/exchange.hpp"
#include "tests/support/pss.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

namespace step = postproc::step;

std::string with_data(const std::string& data) {
  return replaced(Pss().text(), "ENDSEC;\nEND-", data + "\nENDSEC;\nEND-");
}

TEST_CASE("STEP values are read across comments and lines, in any order of entities") {
  std::string text = with_data(
      "#90 /* ; */ = thing ( /*(*/ 012, -1.5E+2,\n+3., $, *, .t., 'a;/*b*/''', #7,\n((), (1., #90)), LEN(2.), "
      "\"0F\");\n#7=(A(1)B());");
  step::Exchange file(text);
  REQUIRE(!file.read_header());
  REQUIRE(!file.read_data());
  REQUIRE(file.find(90) != nullptr);
  CHECK(file.find(90)->type == "THING");
  CHECK(file.find(7)->line == 12);
  CHECK(file.find(8) == nullptr);
  const auto values = file.children(file.find(90)->attributes);
  REQUIRE(values.size() == 11);
  CHECK(values[0].number == 12);
  CHECK(values[1].number == -150);
  CHECK(values[2].number == 3);
  CHECK(values[3].kind == step::Kind::unset);
  CHECK(values[4].kind == step::Kind::derived);
  CHECK(std::string(file.letters(values[5])) == "T");
  CHECK(step::unescaped(file.letters(values[6])) == "a;/*b*/'");
  CHECK(values[7].target == 7);
  CHECK(file.children(file.children(values[8])[0]).empty());
  CHECK(file.children(file.children(values[8])[1])[1].target == 90);
  CHECK(file.children(values[9])[0].number == 2);
  CHECK(values[10].kind == step::Kind::binary);
}

TEST_CASE("STEP strings have their escapes resolved") {
  for (const auto& [letters, text] :
       std::vector<std::pair<std::string, std::string>>{{R"(Tr\S\dger \S\D\S\v\S\|\S\_)", "Träger Äöüß"},
                                                        {R"(\X\E4\X2\03A900DF\X0\\X4\0001F600\X0\)", "äΩß😀"},
                                                        {R"(\PE\\S\0)", "А"},
                                                        {R"(a\N\b\\N\\c)", "a\nb\\N\\c"},
                                                        {"Stir\r\nnplatte \\S\n\\d", "Stirnplatte ä"},
                                                        {R"(C:\plans\X2\12)", R"(C:\plans\X2\12)"},
                                                        {R"(\X2\D800\X0\)", "\uFFFD"}}) {
    CHECK(step::unescaped(letters) == text);
  }
}

TEST_CASE("a STEP file with a fault of syntax is refused whole, with the line") {
  struct Row {
    std::string data, code, words;
    std::uint32_t line;
  };
  for (const Row& row : std::vector<Row>{{"#2=OWNER('a')\n#3=OWNER('b');", "BadStep", "in #2", 10},
                                         {"#2=VERTEX(1,,2.);", "BadStep", "a value", 9},
                                         {"#2=VERTEX(1,1.E999,0.,0.,$);", "BadStep", "finite", 9},
                                         {"#2=VERTEX(1,-inf,0.,0.,$);", "BadStep", "finite", 9},
                                         {"#2=VERTEX(1,NaN,0.,0.,$);", "BadStep", "NAN", 9},
                                         {"#1=OWNER('a');", "BadStep", "on line 8", 9},
                                         {"#2=OWNER('a);", "CutOff", "string", 9},
                                         {"/* open", "CutOff", "comment", 9},
                                         {"#2=A" + std::string(100'000, '('), "TooLarge", "32", 9}}) {
    CAPTURE(row.data.substr(0, 40));
    const postproc::Order order = read_text(with_data(row.data));
    REQUIRE(codes_of(order) == row.code);
    CHECK(order.findings[0].line == row.line);
    CHECK(has(order.findings[0].message, row.words));
    CHECK(order.some_input_unreadable);
  }
}

TEST_CASE("a model that is cut off anywhere makes nothing") {
  Pss model;
  model.locate(model.member("B1", model.section("I", "IPE200"), 1000));
  const std::string text = model.text();
  REQUIRE(read_text(text).items.size() == 1);
  for (std::size_t size = 13; size + 1 < text.size(); ++size) {
    const postproc::Order order = read_text(text.substr(0, size));
    CHECK((order.items.empty() && order.some_input_unreadable));
  }
}

TEST_CASE("another schema is refused by its name") {
  for (const auto& [schema, name] : {std::pair("IFC2X3", "IFC2X3"),
                                     {"AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }", "AP214"},
                                     {"PSS_1999_02", "PSS_1999_02"}}) {
    const postproc::Order order = read_text(replaced(with_data("#2=what ever"), "PSS_2000_04", schema));
    REQUIRE(codes_of(order) == "FormatNotSupported");
    CHECK(has(order.findings[0].message, name));
    CHECK(order.findings[0].line == 5);
  }
}

TEST_CASE("a STEP file may break its lines at any column") {
  const std::string data = "#120=THING(-12.5E+1,/* #3 */.ON_SITE.,'it''s',#120);";
  for (std::size_t width = 1; width <= data.size(); ++width) {
    CAPTURE(width);
    std::string broken;
    for (std::size_t at = 0; at < data.size(); at += width) broken += data.substr(at, width) + "\r\n";
    std::string text = with_data(broken + "#7=LAST();");
    step::Exchange file(text);
    REQUIRE(!file.read_header());
    REQUIRE(!file.read_data());
    REQUIRE(file.find(120) != nullptr);
    CHECK(file.find(120)->type == "THING");
    const auto values = file.children(file.find(120)->attributes);
    REQUIRE(values.size() == 4);
    CHECK(values[0].number == -125);
    CHECK(std::string(file.letters(values[1])) == "ON_SITE");
    CHECK(step::unescaped(file.letters(values[2])) == "it's");
    CHECK(values[3].target == 120);
    CHECK(file.find(7)->line == Pss::kHeaderLines + 2 + (data.size() + width - 1) / width);
  }
}

}  // namespace
}  // namespace steelpost::test
