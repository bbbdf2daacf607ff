#include "filters/design/section.h"

#include <math.h>

Section section_normalised(const double b[3], const double a[3])
{
    return (Section){b[0] / a[0], b[1] / a[0], b[2] / a[0], a[1] / a[0], a[2] / a[0]};
}

/* A high shelf is a low one turned about a quarter of the rate: `side` is 1 for low, -1 for high.
 */
static Section shelf(double side, double cosine, double alpha, double amplitude)
{
    const double sum = amplitude + 1;
    const double difference = amplitude - 1;
    const double c = side * cosine;
    const double width = 2 * sqrt(amplitude) * alpha;
    const double b[3] = {amplitude * (sum - difference * c + width),
                         amplitude * 2 * side * (difference - sum * c),
                         amplitude * (sum - difference * c - width)};
    const double a[3] = {sum + difference * c + width, -2 * side * (difference + sum * c),
                         sum + difference * c - width};
    return section_normalised(b, a);
}

static Section over_resonance(double b0, double b1, double b2, double cosine, double alpha)
{
    return section_normalised((double[]){b0, b1, b2},
                              (double[]){1 + alpha, -2 * cosine, 1 - alpha});
}

static Section first_order(double b0, double b1, double tangent)
{
    return section_normalised((double[]){b0, b1, 0}, (double[]){tangent + 1, tangent - 1, 0});
}

Section section_design(SectionShape shape, double angle, double gain_db, double q)
{
    const double amplitude = pow(10, gain_db / 40);
    const double c = cos(angle);
    const double alpha = sin(angle) / (2 * q);
    const double tangent = tan(angle / 2);
    switch (shape) {
    case SECTION_BELL:
        return over_resonance(1 + alpha * amplitude, -2 * c, 1 - alpha * amplitude, c,
                              alpha / amplitude);
    case SECTION_LOW_SHELF:
        return shelf(1, c, alpha, amplitude);
    case SECTION_HIGH_SHELF:
        return shelf(-1, c, alpha, amplitude);
    case SECTION_HIGH_PASS:
        return over_resonance((1 + c) / 2, -(1 + c), (1 + c) / 2, c, alpha);
    case SECTION_LOW_PASS:
        return over_resonance((1 - c) / 2, 1 - c, (1 - c) / 2, c, alpha);
    case SECTION_NOTCH:
        return over_resonance(1, -2 * c, 1, c, alpha);
    case SECTION_BAND_PASS:
        return over_resonance(alpha, 0, -alpha, c, alpha);
    case SECTION_ALL_PASS:
        return over_resonance(1 - alpha, -2 * c, 1 + alpha, c, alpha);
    case SECTION_HIGH_PASS_1:
        return first_order(1, -1, tangent);
    default:
        return first_order(tangent, tangent, tangent);
    }
}

double section_q_of_octaves(double octaves, double angle)
{
    return 1 / (2 * sinh(M_LN2 / 2 * octaves * angle / sin(angle)));
}

double section_q_of_slope(double slope, double gain_db)
{
    const double amplitude = pow(10, gain_db / 40);
    return 1 / sqrt((amplitude + 1 / amplitude) * (1 / slope - 1) + 2);
}

Section section_linkwitz(double angle, double q, double new_angle, double new_q)
{
    const Section from = section_design(SECTION_HIGH_PASS, angle, 0, q);
    const Section to = section_design(SECTION_HIGH_PASS, new_angle, 0, new_q);
    const double gain = to.b0 / from.b0;
    return (Section){gain, gain * from.a1, gain * from.a2, to.a1, to.a2};
}

bool section_is_flat(const Section *section)
{
    return section->b0 == 1 && section->b1 == section->a1 && section->b2 == section->a2;
}

bool section_is_stable(const Section *section)
{
    return fabs(section->a2) < 1 && fabs(section->a1) < 1 + section->a2 &&
           fabs(section->b0) + fabs(section->b1) + fabs(section->b2) < 1e30;
}

bool section_is_notch(const Section *section)
{
    return section->b0 == section->b2 && fabs(section->b1) < 2 * fabs(section->b0);
}

double section_decay(const Section *section)
{
    const double discriminant = section->a1 * section->a1 - 4 * section->a2;
    const double radius =
        discriminant < 0 ? sqrt(section->a2) : (fabs(section->a1) + sqrt(discriminant)) / 2;
    return radius < 1 ? -1 / log(radius) : INFINITY;
}

static double centre(double outer, double middle)
{
    return fabs(middle) < fabs(outer) ? acos(-middle / outer) : 0;
}

double section_zero_angle(const Section *section)
{
    return centre(section->b0 + section->b2, section->b1);
}

double section_pole_angle(const Section *section)
{
    return centre(1 + section->a2, section->a1);
}
