package descant.coherent.followup;

import descant.coherent.slides.Slides;
import descant.conditioning.time.GpsTime;
import descant.filtering.triggers.Trigger;
import java.io.Serializable;

/**
 * Two triggers of one template that coincide in a slide, or one trigger alone. Detectors are
 * indices in the network, and times are each detector's own GPS seconds.
 */
public record FollowUpPair(
    int slide,
    int template,
    int detector1,
    double time1,
    float stat1,
    int detector2,
    double time2,
    float stat2)
    implements Serializable {

  public static FollowUpPair lone(int template, int detector, double time, float stat) {
    return new FollowUpPair(Slides.EVERY_SLIDE, template, detector, time, stat, detector, time, 0);
  }

  public static FollowUpPair lone(int detector, Trigger trigger) {
    return lone(trigger.template(), detector, GpsTime.seconds(trigger.gpsNanos()), trigger.stat());
  }

  static FollowUpPair lone(Leader leader) {
    return lone(leader.detector(), leader.trigger());
  }

  boolean isLone() {
    return slide == Slides.EVERY_SLIDE;
  }

  public FollowUpPair withPartner(int inSlide, int detector, double time, float stat) {
    return new FollowUpPair(inSlide, template, detector1, time1, stat1, detector, time, stat);
  }

  /** Returns the first trigger's time on the slide's common clock. */
  double slidTime(Slides slides) {
    return slides.slid(detector1, Math.max(slide, 0), time1);
  }
}
