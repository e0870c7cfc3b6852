#include "air/echo.h"

#include "air/tuning.h"

namespace lowcrest {

Echo::Echo(const Multipath& multipath, double rate_hz)
    : multipath_(multipath),
      doppler_(multipath.doppler_hz / rate_hz),
      re_(std::max(1L, std::lround(multipath.delay_s * rate_hz))),
      im_(re_.size()) {}

void Echo::add_to(Field& field) {
    re_.insert(re_.end(), field.re, field.re + field.count);
    im_.insert(im_.end(), field.im, field.im + field.count);
    // A quarter turn keeps a still echo from putting a null or a peak just at the band's centre.
    doppler_.mix(re_.data(), im_.data(), field.count, 0.25 + field.start_s * multipath_.doppler_hz,
                 amplitude_of(multipath_.level_db));
    for (int n = 0; n < field.count; n++) {
        field.re[n] += re_[n];
        field.im[n] += im_[n];
    }
    re_.erase(re_.begin(), re_.begin() + field.count);
    im_.erase(im_.begin(), im_.begin() + field.count);
}

}  // namespace lowcrest
