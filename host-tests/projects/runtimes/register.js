import "reactor-di/register";
