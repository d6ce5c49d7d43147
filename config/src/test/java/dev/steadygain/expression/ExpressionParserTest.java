package dev.steadygain.expression;

import static dev.steadygain.expression.ExpressionParser.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.ExpressionParser.Syntax;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionParserTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + x*y          | 7
          (1 + x)*y        | 9
          10 - x - y       | 5
          12/x/y           | 2
          12/x*y           | 18
          -x^2             | -4
          (-x)^2           | 4
          x^y^2            | 512
          x^-1             | 0.5
          x^-1*y           | 1.5
          y*-x             | -6
          y - -x           | 5
          +x               | 2
          .5*x + 2.        | 3
          1e2 + 1.5E-1*x   | 100.3
          sin(pi/x)        | 1
          sqrt (x*8)       | 4
          min(y, 5, x)     | 2
          max(-x, -y)      | -2
          abs(x - y)       | 1
          log(exp(y))      | 3
          y − x            | 1
          y – x            | 1
          atan2(x, -x)/pi  | 0.75
          atan2(0*x, -x)   | 3.141592653589793
          asin(1/x)*6/pi   | 1
          acos(1/x)*3/pi   | 1
          hypot(x, y, 6)   | 7
          sign(x - y)      | -1
          floor(-y/x)      | -2
          mod(-x, y)       | 1
          mod(x, -y)       | -1
          clamp(5, x, y)   | 3
          if(x > y, 1, 7)  | 7
          if(x, y, 1/(x - 2)) | 3
          x + 1 == y       | 1
          x != 2           | 0
          x <= 2 and y >= 3 | 1
          1 < y < x        | 0
          1 < x < y        | 1
          x < 1 and x < 1 or y | 1
          not x > y and x  | 1
          not (x or y)     | 0
          not not y        | 1
          (x < y)*5        | 5
          """)
  void followsTheRulesOfWrittenMathematics(String text, double value) {
    assertThat(RandomExpressions.at(parse(text), 2, 3)).isCloseTo(value, within(1e-13));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""         | ends too soon
          x +        | ends too soon
          (x + 1     | Add ')'
          x + 1)     | ')' at character 6
          2x         | as in 2*x
          2(x + 1)   | as in 2*x
          x**2       | with ^
          x²         | with ^
          2 × x      | with *
          0,5*x      | decimal point
          sin(0,5)   | decimal point
          1.2.3      | not a number
          x/0        | divides by zero
          x/(1 - 1)  | divides by zero
          min(x)     | two or more
          sin x      | sin(x)
          Sin(x)     | Write sin
          ln(x)      | Write log
          log10(x)   | log(x)/log(10)
          pow(x, 2)  | x^y
          impulse(x) | no function impulse
          k(x + 1)   | k*(...)
          atan2(x)   | two arguments
          mod(x, 0)  | divides by zero
          if(x, 1)   | a condition and two values
          if x > 1   | if(condition, a, b)
          x ? 1 : 2  | if(condition, a, b)
          clamp(x, 1, 0) | low limit and its high
          round(x)   | floor(x + 0.5)
          x = 1      | ==
          x ≥ 1      | >=
          x && y     | and, or and not
          x % 2      | mod(a, b)
          x and      | ends too soon
          np.sin(x)  | '.' at character 3
          $1         | '$' at character 1
          """)
  void saysWhatToWriteInstead(String text, String advice) {
    assertRefused(text, Syntax.TYPED, advice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"not", "and", "or", "if", "sign", "mod", "floor", "notch", "order"})
  void aWordOfTheLanguageMayStillNameAVariable(String name) {
    for (String form : List.of("x", "x - 1", "2*x + x^2", "-x/(x + 1)", "x and x > 1 or x")) {
      assertThat(parse(form.replace("x", name)))
          .isEqualTo(parse(form).substitute(Map.of("x", Expression.named(name))));
    }
  }

  @Test
  void acceptsTypedTextUpToEachLimitAndNoFurther() {
    assertThat(parse("x" + " ".repeat(1999))).isEqualTo(Expression.named("x"));
    assertRefused("x" + " ".repeat(2000), Syntax.TYPED, "2000 characters");
    assertThat(parse("x" + "+x".repeat(249)).size()).isEqualTo(499);
    assertRefused("x" + "+x".repeat(250), Syntax.TYPED, "250 terms");
    assertThat(parse("(".repeat(32) + "x" + ")".repeat(32))).isEqualTo(Expression.named("x"));
    assertRefused("(".repeat(33) + "x" + ")".repeat(33), Syntax.TYPED, "32 deep");
  }

  @ParameterizedTest
  @EnumSource(Syntax.class)
  void refusesEveryWayOfNestingBeforeTheStackRunsOut(Syntax dialect) {
    int times = dialect == Syntax.TYPED ? 400 : 90_000;
    for (String opening : List.of("(", "-", "x^", "sin(", "not(")) {
      assertRefused(opening.repeat(times) + "x", dialect, "nested");
    }
  }

  @Test
  void refusesChainsThatMakeTheTreeTooDeepToWalk() {
    String chainsOfChains = "(".repeat(150) + "x" + ("+x".repeat(500) + ")").repeat(150);
    assertRefused(chainsOfChains, Syntax.GENERATED, "nested");
    assertRefused("min(x" + ",x".repeat(90_000) + ")", Syntax.GENERATED, "nested");
  }

  @Test
  void printsTextThatParsesToTheSameTree() {
    RandomExpressions random = new RandomExpressions(1);
    for (int i = 0; i < 1000; i++) {
      Expression typed = random.next(5);
      assertThat(parse(typed.text(), Syntax.TYPED, RandomExpressions.TABLES))
          .as(typed.text())
          .isEqualTo(typed);
      Expression slope = typed.derivative("x");
      if (RandomExpressions.hasFiniteConstants(slope)) {
        assertThat(parse(slope.text(), Syntax.GENERATED, RandomExpressions.TABLES))
            .as(slope.text())
            .isEqualTo(slope);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x - (y - 1)",
        "x + (y + 1)",
        "-x^2",
        "(-2)^x",
        "(x^y)^2",
        "x/(y*2)",
        "-(x*y)",
        "1.0e-7*x"
      })
  void printsOnlyTheBracketsThatMatter(String text) {
    assertThat(parse("((" + text + "))").text()).isEqualTo(text);
  }

  private static void assertRefused(String text, Syntax dialect, String advice) {
    assertThatThrownBy(() -> parse(text, dialect))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(advice);
  }
}
