/** Top speeds in km/h, by mode, above which travel between two stops is reported. */
export const DEFAULT_SPEED_LIMITS = {
  tramway: 100,
  subway: 140,
  rail: 320,
  bus: 120,
  ferry: 90,
  cable_car: 30,
  gondola: 45,
  funicular: 40,
  coach: 120,
  air: 1000,
  taxi: 50,
  other: 120,
};
