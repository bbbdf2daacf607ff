/* Where things are in a window of 840 by 520, as x and y. */
#ifndef FIRTREE_HOST_TEST_WINDOW_PLACES_H
#define FIRTREE_HOST_TEST_WINDOW_PLACES_H

#define AT_PREVIOUS 127, 28
#define AT_NEXT 159, 28
#define AT_LOAD 588, 28
#define AT_UNLOAD 639, 28
#define AT_WET 62, 390
#define AT_METERS 794, 200
#define AT_FIRST_ROW 400, 118
#define AT_BAND_5 446, 189
#define AT_BAND_5_SWITCH 414, 339

#define DELAY_AREA ((XRectangle){700, 466, 120, 26})
#define MESSAGE_AREA ((XRectangle){12, 50, 736, 54})
#define UNDER_THE_TONE_AREA ((XRectangle){479, 102, 3, 10}) /* the analyser's, at 1.5 kHz */
#define IN_METER_AREA ((XRectangle){764, 50, 30, 280})
#define OUT_METER_AREA ((XRectangle){794, 50, 30, 280})

#endif
