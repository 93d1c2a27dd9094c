/** What each measure is called, the groupings that it takes and the figures that it gives. */
export * from '../../analysis/measures/catalogue';
