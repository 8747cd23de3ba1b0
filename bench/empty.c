// The yardstick: a C process that does nothing.
int main(void) {
  return 0;
}
